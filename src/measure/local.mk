libkgrep_a_SOURCES += \
	%D%/comparison.c %D%/comparison.h \
	%D%/comparison_search.c %D%/comparison_search.h \
	%D%/contender.c %D%/contender.h \
	%D%/set_contender.c \
	%D%/stats.c %D%/stats.h

UNIT_TESTS += \
	tests/unit/comparison_test

CLI_TESTS += \
	tests/cli/set_stats.bats \
	tests/cli/stats.bats

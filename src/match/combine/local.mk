libkgrep_a_SOURCES += \
	%D%/conjunction.c %D%/conjunction.h \
	%D%/empty.c %D%/empty.h \
	%D%/fallback.c %D%/fallback.h \
	%D%/prefilter.c %D%/prefilter.h \
	%D%/union.c %D%/union.h

CLI_TESTS += \
	tests/cli/conditions.bats

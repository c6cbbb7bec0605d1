libkgrep_a_SOURCES += \
	%D%/combine.h \
	%D%/conjunction.c \
	%D%/empty.c \
	%D%/fallback.c \
	%D%/prefilter.c \
	%D%/union.c

CLI_TESTS += \
	tests/cli/conditions.bats

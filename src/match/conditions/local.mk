libkgrep_a_SOURCES += \
	%D%/conjunction.c %D%/conjunction.h \
	%D%/which_pattern.c %D%/which_pattern.h

CLI_TESTS += \
	tests/cli/conditions.bats

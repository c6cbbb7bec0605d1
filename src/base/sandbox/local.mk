libkgrep_a_SOURCES += \
	%D%/landlock.c %D%/landlock.h \
	%D%/sandbox.c %D%/sandbox.h \
	%D%/seccomp.c %D%/seccomp.h

CLI_TESTS += \
	tests/cli/sandbox.bats

TEST_TOOLS += \
	tests/sandbox/attempt \
	tests/sandbox/kernel

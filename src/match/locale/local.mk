libkgrep_a_SOURCES += \
	%D%/libc_regex.c \
	%D%/locale_needs.c %D%/locale_needs.h \
	%D%/recoding.c %D%/recoding.h

CLI_TESTS += \
	tests/cli/locales.bats

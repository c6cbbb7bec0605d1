libkgrep_a_SOURCES += \
	%D%/diff_sink.c \
	%D%/hunks.c %D%/hunks.h \
	%D%/patch_names.c %D%/patch_names.h

CLI_TESTS += \
	tests/cli/diff.bats \
	tests/cli/replace.bats

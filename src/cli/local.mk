libkgrep_a_SOURCES += \
	%D%/finish.c %D%/finish.h \
	%D%/named_file.c %D%/named_file.h

include %D%/analyze/local.mk
include %D%/kgrep/local.mk
include %D%/options/local.mk

CLI_TESTS += \
	tests/cli/hints.bats \
	tests/cli/manuals.bats \
	tests/cli/warnings.bats

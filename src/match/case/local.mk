libkgrep_a_SOURCES += \
	%D%/case.c %D%/case.h \
	%D%/case_filter.c %D%/case_filter.h \
	%D%/fold_table.c %D%/fold_table.h

CLI_TESTS += \
	tests/cli/unicode_case.bats

libkgrep_a_SOURCES += \
	%D%/case.c %D%/case.h \
	%D%/case_filter.c %D%/case_filter.h \
	%D%/caseless.c %D%/caseless.h \
	%D%/fold_table.c %D%/fold_table.h \
	%D%/folding.c %D%/folding.h \
	%D%/smart_case.c %D%/smart_case.h

CLI_TESTS += \
	tests/cli/unicode_case.bats

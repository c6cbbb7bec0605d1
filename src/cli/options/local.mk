libkgrep_a_SOURCES += \
	%D%/exact_options.c %D%/exact_options.h \
	%D%/model_option.c %D%/model_option.h \
	%D%/option_help.c \
	%D%/option_hint.c %D%/option_hint.h \
	%D%/option_table.c %D%/option_table.h \
	%D%/option_value.c %D%/option_value.h

UNIT_TESTS += \
	tests/unit/option_table_test

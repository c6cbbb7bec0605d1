libkgrep_a_SOURCES += \
	src/cli/finish.c src/cli/finish.h \
	src/cli/option_help.c \
	src/cli/option_table.c src/cli/option_table.h \
	src/cli/option_value.c src/cli/option_value.h

bin_PROGRAMS += kgrep
kgrep_SOURCES = src/cli/kgrep.c

libkgrep_a_SOURCES += \
	src/cli/command.c src/cli/command.h \
	src/cli/cores.c src/cli/cores.h \
	src/cli/finish.c src/cli/finish.h \
	src/cli/kgrep_options.c src/cli/kgrep_options.h \
	src/cli/list_file.c src/cli/list_file.h \
	src/cli/option_help.c \
	src/cli/option_table.c src/cli/option_table.h \
	src/cli/option_value.c src/cli/option_value.h \
	src/cli/patterns.c src/cli/patterns.h \
	src/cli/request.c src/cli/request.h

UNIT_TESTS += tests/unit/cores_test tests/unit/option_table_test
tests_unit_cores_test_LDADD = $(UNIT_LIBS)
tests_unit_option_table_test_LDADD = $(UNIT_LIBS)

CLI_TESTS += tests/cli/options.bats tests/cli/pattern_files.bats
EXTRA_DIST += tests/cli/arguments.bash

dist_man_MANS += man/kgrep.1

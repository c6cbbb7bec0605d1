libkgrep_a_SOURCES += \
	src/match/case.c src/match/case.h \
	src/match/case_filter.c src/match/case_filter.h \
	src/match/compile.c src/match/compile.h \
	src/match/fold_table.c src/match/fold_table.h \
	src/match/folding.c src/match/folding.h \
	src/match/literal_list.c src/match/literal_list.h \
	src/match/regex/assemble.c src/match/regex/assemble.h \
	src/match/regex/bracket.c src/match/regex/bracket.h \
	src/match/regex/charset.c src/match/regex/charset.h \
	src/match/regex/emit.c src/match/regex/emit.h \
	src/match/regex/literals.c src/match/regex/literals.h \
	src/match/regex/parse.c src/match/regex/parse.h \
	src/match/regex/perl.c src/match/regex/perl.h \
	src/match/regex/posix.c src/match/regex/posix.h \
	src/match/prefilter.c src/match/prefilter.h \
	src/match/regex/program.c src/match/regex/program.h \
	src/match/regex/reader.c src/match/regex/reader.h \
	src/match/regex/runner.c src/match/regex/runner.h \
	src/match/regex/sketch.c src/match/regex/sketch.h \
	src/match/regex/tree.c src/match/regex/tree.h \
	src/match/union.c src/match/union.h \
	src/match/lines.h

check_PROGRAMS += tests/differential/differential
tests_differential_differential_SOURCES = \
	tests/differential/dice.h \
	tests/differential/generate.c tests/differential/generate.h \
	tests/differential/main.c \
	tests/differential/patterns.c tests/differential/patterns.h \
	tests/differential/trial.c tests/differential/trial.h

UNIT_TESTS += tests/unit/compile_test
tests_unit_compile_test_LDADD = $(UNIT_LIBS)

CLI_TESTS += tests/cli/differential.bats tests/cli/regex.bats tests/cli/unicode_case.bats

EXTRA_DIST += docs/patterns.md

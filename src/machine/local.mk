libkgrep_a_SOURCES += \
	src/cli/analyze_options.c src/cli/analyze_options.h \
	src/cli/model_option.c src/cli/model_option.h \
	src/machine/algorithm.c src/machine/algorithm.h \
	src/machine/brute_force.c src/machine/brute_force.h \
	src/machine/chain.c src/machine/chain.h \
	src/machine/classic/bad_character.c \
	src/machine/classic/classic.c src/machine/classic/classic.h \
	src/machine/classic/ebom.c \
	src/machine/classic/hashq.c \
	src/machine/classic/one_pass.c \
	src/machine/classic/prefix.c \
	src/machine/classic/tvsbs.c \
	src/machine/components.c src/machine/components.h \
	src/machine/expansion.c src/machine/expansion.h \
	src/machine/fastest.c src/machine/fastest.h \
	src/machine/heap.c src/machine/heap.h \
	src/machine/heuristic.c src/machine/heuristic.h \
	src/machine/lattice.c src/machine/lattice.h \
	src/machine/machine.c src/machine/machine.h \
	src/machine/model.c src/machine/model.h \
	src/machine/model_parse.c src/machine/model_parse.h \
	src/machine/numbering.c src/machine/numbering.h \
	src/machine/poisson.c src/machine/poisson.h \
	src/machine/process.c src/machine/process.h \
	src/machine/refined.c src/machine/refined.h \
	src/machine/speed.c src/machine/speed.h \
	src/machine/strategy.c src/machine/strategy.h \
	src/machine/symbol.c src/machine/symbol.h \
	src/match/comparison.c src/match/comparison.h \
	src/match/contender.c src/match/contender.h \
	src/match/measure.c src/match/measure.h \
	src/output/comparison_table.c src/output/comparison_table.h \
	src/output/drawing.c src/output/drawing.h \
	src/output/speed_table.c src/output/speed_table.h

libkgrep_a_SOURCES += src/machine/bounds.h src/machine/classic/parts.h

bin_PROGRAMS += kgrep-analyze
kgrep_analyze_SOURCES = \
	src/cli/analyze_commands.h src/cli/analyze_draw.c src/cli/analyze_table.c \
	src/cli/analyze_request.c src/cli/analyze_request.h \
	src/cli/analyze_subject.c src/cli/analyze_subject.h \
	src/cli/kgrep_analyze.c

UNIT_TESTS += \
	tests/unit/chain_test tests/unit/classic_test tests/unit/comparison_test \
	tests/unit/lattice_test tests/unit/model_test tests/unit/strategy_test
tests_unit_chain_test_LDADD = $(UNIT_LIBS)
tests_unit_classic_test_LDADD = $(UNIT_LIBS)
tests_unit_comparison_test_LDADD = $(UNIT_LIBS)
tests_unit_lattice_test_LDADD = $(UNIT_LIBS)
tests_unit_model_test_LDADD = $(UNIT_LIBS)
tests_unit_strategy_test_LDADD = $(UNIT_LIBS)

CLI_TESTS += tests/cli/analyze.bats tests/cli/reference.bats
EXTRA_DIST += tests/reference/authors.tsv tests/reference/definitions.tsv tests/unit/machines.h

dist_man_MANS += man/kgrep-analyze.1
EXTRA_DIST += docs/abb.svg docs/method.md docs/speed-by-length docs/speed-by-length.svg

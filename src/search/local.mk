libkgrep_a_SOURCES += \
	src/base/alloc.c src/base/alloc.h \
	src/base/bytes.c src/base/bytes.h \
	src/base/clock.c src/base/clock.h \
	src/base/decimal.c src/base/decimal.h \
	src/base/diag.c src/base/diag.h \
	src/base/json.c src/base/json.h \
	src/base/random.h \
	src/base/thread.c src/base/thread.h \
	src/base/utf8.c src/base/utf8.h \
	src/input/filter.c src/input/filter.h \
	src/input/walk.c src/input/walk.h \
	src/match/boundary.c src/match/boundary.h \
	src/match/candidates.h \
	src/match/empty.c src/match/empty.h \
	src/match/fixed.c src/match/fixed.h \
	src/match/generic.c src/match/generic.h \
	src/match/literal/gearbox.c src/match/literal/gearbox.h \
	src/match/literal/lanes.c src/match/literal/lanes.h \
	src/match/literal/literal.c src/match/literal/literal.h \
	src/match/literal/literal_matcher.c src/match/literal/literal_matcher.h \
	src/match/literal/probes.c src/match/literal/probes.h \
	src/match/literal/scan.c src/match/literal/scan.h \
	src/match/match_cursor.c src/match/match_cursor.h \
	src/match/matcher.h \
	src/match/plan.c src/match/plan.h \
	src/match/query.h \
	src/match/set/automaton.c src/match/set/automaton.h \
	src/match/set/buckets.c src/match/set/buckets.h \
	src/match/set/gram_filter.c src/match/set/gram_filter.h \
	src/match/set/set_matcher.c src/match/set/set_matcher.h \
	src/match/set/sieve.c src/match/set/sieve.h \
	src/match/vector/avx2.c \
	src/match/vector/avx512.c \
	src/match/vector/kernels.h \
	src/match/vector/levels.c src/match/vector/levels.h \
	src/match/vector/neon.c \
	src/match/vector/sse2.c \
	src/match/vector/vector.h \
	src/match/verifier.c src/match/verifier.h \
	src/output/colors.c src/output/colors.h \
	src/output/json_lines.c src/output/json_lines.h \
	src/output/line.h \
	src/output/names.c src/output/names.h \
	src/output/outlet.c src/output/outlet.h \
	src/output/printer.c src/output/printer.h \
	src/output/stats_report.c src/output/stats_report.h \
	src/output/style.h \
	src/search/agenda.c src/search/agenda.h \
	src/search/block.c src/search/block.h \
	src/search/crew.c src/search/crew.h \
	src/search/file_search.c src/search/file_search.h \
	src/search/history.c src/search/history.h \
	src/search/measurement.c src/search/measurement.h \
	src/search/meter.c src/search/meter.h \
	src/search/pipeline.c src/search/pipeline.h \
	src/search/presenter.c src/search/presenter.h \
	src/search/reporter.c src/search/reporter.h \
	src/search/sampling.c src/search/sampling.h \
	src/search/search.c src/search/search.h \
	src/search/selection.c src/search/selection.h \
	src/search/session.h \
	src/search/spelling.c src/search/spelling.h \
	src/search/stitcher.c src/search/stitcher.h \
	src/search/text.c src/search/text.h \
	src/search/text_search.c src/search/text_search.h \
	src/search/worker.c src/search/worker.h

UNIT_TESTS += tests/unit/fixed_test tests/unit/vector_test
tests_unit_fixed_test_SOURCES = tests/unit/fixed_test.c tests/unit/guarded_text.h tests/unit/unit.h
tests_unit_fixed_test_LDADD = $(UNIT_LIBS)
tests_unit_vector_test_SOURCES = tests/unit/vector_test.c
tests_unit_vector_test_LDADD = $(UNIT_LIBS)

tests_unit_vector_test_CPPFLAGS = $(AM_CPPFLAGS)
tests_unit_vector_test_CFLAGS = $(AM_CFLAGS)
if HAVE_SIMDE
tests_unit_vector_test_SOURCES += tests/unit/avx512_emulation.c
tests_unit_vector_test_CPPFLAGS += -DEMULATE_AVX512
tests_unit_vector_test_CFLAGS += -Wno-psabi
endif

CLI_TESTS += tests/cli/lines.bats tests/cli/stats.bats tests/cli/walk.bats
EXTRA_DIST += tests/cli/like_grep.bash

## make bench, bench-cliffs, bench-sweep. The corpus takes about 8 GB.

CORPUS = bench/corpus
EXTRA_PROGRAMS = bench/floor bench/sweep
CLEANFILES += bench/floor bench/sweep
EXTRA_DIST += bench/cliffs bench/common.bash bench/lengths bench/make-corpus bench/rows \
	bench/sweep.gnuplot

bench: kgrep bench/floor
	$(srcdir)/bench/rows '$(CORPUS)'

bench-cliffs: kgrep
	$(srcdir)/bench/cliffs '$(CORPUS)'

bench-sweep: bench/sweep
	$(srcdir)/bench/lengths '$(CORPUS)'

.PHONY: bench bench-cliffs bench-sweep

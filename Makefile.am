AM_CPPFLAGS = -include config.h -I$(srcdir)/src -I$(srcdir)/tests -DPCRE2_CODE_UNIT_WIDTH=8 \
	$(PCRE2_CFLAGS)
AM_CFLAGS = -std=c11 -pthread $(WARNING_CFLAGS)
KGREP_LIBS = libkgrep.a $(PCRE2_LIBS)

## The programs

bin_PROGRAMS = kgrep kgrep-analyze
dist_man_MANS = man/kgrep.1 man/kgrep-analyze.1

kgrep_SOURCES = src/cli/kgrep.c
kgrep_LDADD = $(KGREP_LIBS)

kgrep_analyze_SOURCES = \
	src/cli/analyze_commands.h \
	src/cli/analyze_draw.c \
	src/cli/analyze_request.c src/cli/analyze_request.h \
	src/cli/analyze_subject.c src/cli/analyze_subject.h \
	src/cli/analyze_table.c \
	src/cli/kgrep_analyze.c
kgrep_analyze_LDADD = $(KGREP_LIBS)

## Shell completions, written from the option tables by a program that must run here

COMPLETIONS =
if BUILD_COMPLETIONS
noinst_PROGRAMS = completions/generate
completions_generate_SOURCES = \
	completions/bash.c completions/fish.c completions/generate.c completions/shells.c \
	completions/shells.h completions/zsh.c
completions_generate_LDADD = $(KGREP_LIBS)

bashcompletion_DATA = completions/kgrep completions/kgrep-analyze
fishcompletion_DATA = completions/kgrep.fish completions/kgrep-analyze.fish
zshcompletion_DATA = completions/_kgrep completions/_kgrep-analyze
COMPLETIONS += $(bashcompletion_DATA) $(fishcompletion_DATA) $(zshcompletion_DATA)

$(COMPLETIONS): completions/generate$(EXEEXT)
	$(AM_V_GEN)completions/generate $(@F) >$@.new && mv $@.new $@
endif

## make check

UNIT_TESTS = \
	tests/unit/chain_test tests/unit/classic_test tests/unit/comparison_test \
	tests/unit/compile_test tests/unit/cores_test tests/unit/fixed_test \
	tests/unit/lattice_test tests/unit/limits_test tests/unit/model_test \
	tests/unit/option_table_test tests/unit/strategy_test tests/unit/unwrap_test \
	tests/unit/vector_test
CLI_TESTS = \
	tests/cli/analyze.bats tests/cli/completions.bats tests/cli/reference.bats $(SEARCH_TESTS)
SEARCH_TESTS = \
	tests/cli/containers.bats \
	tests/cli/damage.bats tests/cli/differential.bats tests/cli/encodings.bats \
	tests/cli/limits.bats tests/cli/lines.bats tests/cli/live.bats tests/cli/manuals.bats \
	tests/cli/options.bats tests/cli/pattern_files.bats \
	tests/cli/regex.bats tests/cli/stats.bats tests/cli/unicode_case.bats tests/cli/walk.bats

# The tests that start threads: ThreadSanitizer has nothing to find in the others.
check-threads:
	$(MAKE) check TESTS='tests/unit/unwrap_test $(SEARCH_TESTS)' \
	    check_PROGRAMS='tests/unit/unwrap_test tests/differential/differential'

.PHONY: check-threads

if HAVE_TEST_TOOLS
check_PROGRAMS = $(UNIT_TESTS) tests/differential/differential
TESTS = $(UNIT_TESTS) $(CLI_TESTS)
else
check-local:
	@echo 'The tests need cmocka and bats: install them and run configure again.' >&2; exit 1
endif

# The default, which is for the unit tests.
LDADD = $(KGREP_LIBS) $(CMOCKA_LIBS) -lm

tests_unit_vector_test_SOURCES = tests/unit/vector_test.c
tests_unit_vector_test_CPPFLAGS = $(AM_CPPFLAGS)
tests_unit_vector_test_CFLAGS = $(AM_CFLAGS)
if HAVE_SIMDE
tests_unit_vector_test_SOURCES += tests/unit/avx512_emulation.c
tests_unit_vector_test_CPPFLAGS += -DEMULATE_AVX512
tests_unit_vector_test_CFLAGS += -Wno-psabi
endif

tests_differential_differential_SOURCES = \
	tests/differential/dice.h \
	tests/differential/generate.c tests/differential/generate.h \
	tests/differential/main.c \
	tests/differential/patterns.c tests/differential/patterns.h \
	tests/differential/quirks.h \
	tests/differential/trial.c tests/differential/trial.h
tests_differential_differential_LDADD = $(KGREP_LIBS)

TEST_EXTENSIONS = .bats
TAP_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/build-aux/tap-driver.sh
LOG_DRIVER = $(TAP_DRIVER)
BATS_LOG_DRIVER = $(TAP_DRIVER)
BATS_LOG_COMPILER = $(BATS) --tap
AM_TESTS_ENVIRONMENT = export CMOCKA_MESSAGE_OUTPUT=TAP KGREP_BUILD_DIR='$(abs_builddir)';

## make lint: all code, tests too. make typecheck: the programs' sources alone.

CODE = .ci bench bootstrap completions debian/tests src tests
FIND_CODE = find $(CODE:%=$(srcdir)/%) -name corpus -prune -o -type f
LINT_FLAGS = $(DEFS) $(DEFAULT_INCLUDES) $(AM_CPPFLAGS) $(CPPFLAGS) $(CMOCKA_CFLAGS) -std=c11
IN_PARALLEL = xargs -n 1 -P "$$(nproc)"

lint: lint-format lint-tidy lint-shell lint-man lint-layers

lint-format:
	$(FIND_CODE) -name '*.[ch]' -print | xargs clang-format --dry-run --Werror

# One file to a run: clang-tidy's analyser misreads va_start in every file after the first.
lint-tidy: config.h
	$(FIND_CODE) -name '*.c' -print | $(IN_PARALLEL) \
	  sh -c 'clang-tidy --quiet "$$0" -- $(LINT_FLAGS) -fno-caret-diagnostics'

lint-shell:
	$(FIND_CODE) '(' -name '*.bash' -o -name '*.bats' -o -perm -u+x -exec grep -qI '^#!.*sh$$' {} ';' ')' \
	  -print | $(IN_PARALLEL) shellcheck --external-sources --source-path=SCRIPTDIR

lint-man:
	mandoc -Tlint $(srcdir)/man/*.1

# A directory of src/ may include only itself and those before it in this list.
LAYERS = base machine match input output search cli

lint-layers:
	allowed=; for layer in $(LAYERS); do \
	  allowed=$$allowed$${allowed:+|}$$layer; \
	  if grep -rn --include='*.[ch]' '^#include "' $(srcdir)/src/$$layer | grep -vE "\"($$allowed)/"; \
	  then exit 1; fi; \
	done

typecheck: config.h
	find $(srcdir)/src -name '*.c' | \
	  $(IN_PARALLEL) $(CC) -fsyntax-only $(LINT_FLAGS) $(WARNING_CFLAGS) -Werror

.PHONY: lint lint-format lint-tidy lint-shell lint-man lint-layers typecheck

## make bench, bench-cliffs, bench-sweep. The corpus takes about 8 GB.

CORPUS = bench/corpus
EXTRA_PROGRAMS = bench/floor bench/sweep
bench_floor_LDADD = $(KGREP_LIBS)
bench_sweep_LDADD = $(KGREP_LIBS)

bench: kgrep bench/floor
	$(srcdir)/bench/rows '$(CORPUS)'

bench-cliffs: kgrep
	$(srcdir)/bench/cliffs '$(CORPUS)'

bench-sweep: bench/sweep
	$(srcdir)/bench/lengths '$(CORPUS)'

.PHONY: bench bench-cliffs bench-sweep

## make clean, make dist

CLEANFILES = $(COMPLETIONS) $(EXTRA_PROGRAMS)
EXTRA_DIST = $(CLI_TESTS) \
	.ci/run .clang-format .clang-tidy LICENSE README.md bench/cliffs bench/common.bash \
	bench/lengths bench/make-corpus bench/rows bench/sweep.gnuplot bootstrap debian/changelog \
	debian/control debian/copyright debian/docs debian/rules debian/source/format \
	debian/tests/control debian/tests/installed docs rpm tests/cli/arguments.bash \
	tests/cli/common.bash tests/cli/inputs.bash tests/cli/like_grep.bash tests/cli/wrap.bash \
	tests/fuzz tests/reference tests/system tests/unit/guarded_text.h tests/unit/machines.h \
	tests/unit/unit.h

## The code that the programs, the tests and the benchmarks share

noinst_LIBRARIES = libkgrep.a
libkgrep_a_SOURCES = \
	src/base/alloc.c src/base/alloc.h \
	src/base/bytes.c src/base/bytes.h \
	src/base/clock.c src/base/clock.h \
	src/base/decimal.c src/base/decimal.h \
	src/base/diag.c src/base/diag.h \
	src/base/dynlib.c src/base/dynlib.h \
	src/base/json.c src/base/json.h \
	src/base/pipe.c src/base/pipe.h \
	src/base/random.h \
	src/base/temporary.c src/base/temporary.h \
	src/base/thread.c src/base/thread.h \
	src/base/utf8.c src/base/utf8.h \
	src/cli/analyze_options.c src/cli/analyze_options.h \
	src/cli/command.c src/cli/command.h \
	src/cli/cores.c src/cli/cores.h \
	src/cli/finish.c src/cli/finish.h \
	src/cli/kgrep_options.c src/cli/kgrep_options.h \
	src/cli/list_file.c src/cli/list_file.h \
	src/cli/model_option.c src/cli/model_option.h \
	src/cli/option_help.c \
	src/cli/option_table.c src/cli/option_table.h \
	src/cli/option_value.c src/cli/option_value.h \
	src/cli/patterns.c src/cli/patterns.h \
	src/cli/request.c src/cli/request.h \
	src/input/ahead.c src/input/ahead.h \
	src/input/bgzf.c src/input/bgzf.h \
	src/input/decoder.c src/input/decoder.h \
	src/input/encoding.c src/input/encoding.h \
	src/input/extent.c src/input/extent.h \
	src/input/fault.c src/input/fault.h \
	src/input/fields.h \
	src/input/file_source.c src/input/file_source.h \
	src/input/filter.c src/input/filter.h \
	src/input/libarchive.c \
	src/input/member_filter.c src/input/member_filter.h \
	src/input/quota.c src/input/quota.h \
	src/input/relay.c src/input/relay.h \
	src/input/slice.c src/input/slice.h \
	src/input/sniff.c src/input/sniff.h \
	src/input/source.c src/input/source.h \
	src/input/transcoder.c src/input/transcoder.h \
	src/input/unpacker.h \
	src/input/unwrap.c src/input/unwrap.h \
	src/input/walk.c src/input/walk.h \
	src/input/zip.c src/input/zip.h \
	src/input/zip_directory.c src/input/zip_directory.h \
	src/input/zip_framing.c src/input/zip_framing.h \
	src/input/zip_prefetch.c src/input/zip_prefetch.h \
	src/input/codec/bzip2.c \
	src/input/codec/codec.c src/input/codec/codec.h \
	src/input/codec/compress.c \
	src/input/codec/gzip_header.c src/input/codec/gzip_header.h \
	src/input/codec/inflater.c src/input/codec/inflater.h \
	src/input/codec/isal.c \
	src/input/codec/lz4.c \
	src/input/codec/skippable.c \
	src/input/codec/xz.c \
	src/input/codec/zlib.c \
	src/input/codec/zstd.c \
	src/machine/algorithm.c src/machine/algorithm.h \
	src/machine/bounds.h \
	src/machine/brute_force.c src/machine/brute_force.h \
	src/machine/chain.c src/machine/chain.h \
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
	src/machine/classic/bad_character.c \
	src/machine/classic/classic.c src/machine/classic/classic.h \
	src/machine/classic/ebom.c \
	src/machine/classic/hashq.c \
	src/machine/classic/one_pass.c \
	src/machine/classic/parts.h \
	src/machine/classic/prefix.c \
	src/machine/classic/tvsbs.c \
	src/match/boundary.c src/match/boundary.h \
	src/match/candidates.h \
	src/match/case.c src/match/case.h \
	src/match/case_filter.c src/match/case_filter.h \
	src/match/comparison.c src/match/comparison.h \
	src/match/compile.c src/match/compile.h \
	src/match/contender.c src/match/contender.h \
	src/match/empty.c src/match/empty.h \
	src/match/fixed.c src/match/fixed.h \
	src/match/fold_table.c src/match/fold_table.h \
	src/match/folding.c src/match/folding.h \
	src/match/generic.c src/match/generic.h \
	src/match/lines.h \
	src/match/literal_list.c src/match/literal_list.h \
	src/match/match_cursor.c src/match/match_cursor.h \
	src/match/matcher.h \
	src/match/measure.c src/match/measure.h \
	src/match/plan.c src/match/plan.h \
	src/match/prefilter.c src/match/prefilter.h \
	src/match/query.h \
	src/match/union.c src/match/union.h \
	src/match/verifier.c src/match/verifier.h \
	src/match/literal/gearbox.c src/match/literal/gearbox.h \
	src/match/literal/lanes.c src/match/literal/lanes.h \
	src/match/literal/literal.c src/match/literal/literal.h \
	src/match/literal/literal_matcher.c src/match/literal/literal_matcher.h \
	src/match/literal/probes.c src/match/literal/probes.h \
	src/match/literal/scan.c src/match/literal/scan.h \
	src/match/regex/assemble.c src/match/regex/assemble.h \
	src/match/regex/bracket.c src/match/regex/bracket.h \
	src/match/regex/charset.c src/match/regex/charset.h \
	src/match/regex/emit.c src/match/regex/emit.h \
	src/match/regex/literals.c src/match/regex/literals.h \
	src/match/regex/parse.c src/match/regex/parse.h \
	src/match/regex/perl.c src/match/regex/perl.h \
	src/match/regex/posix.c src/match/regex/posix.h \
	src/match/regex/program.c src/match/regex/program.h \
	src/match/regex/reader.c src/match/regex/reader.h \
	src/match/regex/runner.c src/match/regex/runner.h \
	src/match/regex/sketch.c src/match/regex/sketch.h \
	src/match/regex/tree.c src/match/regex/tree.h \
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
	src/output/colors.c src/output/colors.h \
	src/output/comparison_table.c src/output/comparison_table.h \
	src/output/drawing.c src/output/drawing.h \
	src/output/json_lines.c src/output/json_lines.h \
	src/output/line.h \
	src/output/names.c src/output/names.h \
	src/output/outlet.c src/output/outlet.h \
	src/output/printer.c src/output/printer.h \
	src/output/progress.c src/output/progress.h \
	src/output/speed_table.c src/output/speed_table.h \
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

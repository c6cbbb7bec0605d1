AM_CPPFLAGS = -include config.h -I$(srcdir)/src -I$(srcdir)/tests -DPCRE2_CODE_UNIT_WIDTH=8 \
	$(PCRE2_CFLAGS)
AM_CFLAGS = -std=c11 -pthread $(WARNING_CFLAGS)
KGREP_LIBS = libkgrep.a $(PCRE2_LIBS)

## The code that the programs, the tests and the benchmarks share

# Each directory's local.mk adds its sources, and the tests of them.
noinst_LIBRARIES = libkgrep.a
libkgrep_a_SOURCES =
UNIT_TESTS =
CLI_TESTS =
TEST_TOOLS =
TEST_SUPPORT =

include src/base/local.mk
include src/machine/local.mk
include src/match/local.mk
include src/walk/local.mk
include src/input/local.mk
include src/index/local.mk
include src/search/local.mk
include src/measure/local.mk
include src/output/local.mk
include src/cli/local.mk

## The programs

bin_PROGRAMS = kgrep kgrep-analyze
dist_man_MANS = man/kgrep.1 man/kgrep-analyze.1

kgrep_SOURCES = src/cli/kgrep/main.c
kgrep_LDADD = $(KGREP_LIBS)

kgrep_analyze_SOURCES = src/cli/analyze/main.c
kgrep_analyze_LDADD = $(KGREP_LIBS)

if SANITIZED
kgrep_SOURCES += tests/sanitizers/findings.c
kgrep_analyze_SOURCES += tests/sanitizers/findings.c
endif

## Shell completions, written from the option tables by a program that must run here

COMPLETIONS =
if BUILD_COMPLETIONS
noinst_PROGRAMS = completions/generate
completions_generate_SOURCES = \
	completions/bash.c completions/fish.c completions/generate.c completions/shells.c \
	completions/shells.h completions/zsh.c
completions_generate_LDADD = $(KGREP_LIBS)

bashcompletion_DATA = completions/kg completions/kgrep completions/kgrep-analyze
fishcompletion_DATA = completions/kg.fish completions/kgrep.fish completions/kgrep-analyze.fish
zshcompletion_DATA = completions/_kg completions/_kgrep completions/_kgrep-analyze
COMPLETIONS += $(bashcompletion_DATA) $(fishcompletion_DATA) $(zshcompletion_DATA)

$(COMPLETIONS): completions/generate$(EXEEXT)
	$(AM_V_GEN)completions/generate $(@F) >$@.new && mv $@.new $@
endif

## make check

# The tests use every core unless -j says otherwise: on one they take over three minutes.
AM_MAKEFLAGS = --no-print-directory $$(case "$$MAKEFLAGS" in *-j*) ;; *) echo "-j$$(nproc)" ;; esac)

EXTRA_PROGRAMS = $(UNIT_TESTS) $(TEST_TOOLS)
TESTS = $(CLI_TESTS) $(UNIT_TESTS)

# Automake's own rule would stop short of the totals at a failure. It also counts the exit status of
# a file with a failed test as a second failure, and nothing if a test does not compile.
check-TESTS:
if !HAVE_TEST_TOOLS
	@echo 'The tests need cmocka and bats: install them and run configure again.' >&2; exit 1
endif
	@rm -f $(TEST_SUITE_LOG) $(TEST_LOGS) $(TEST_LOGS:.log=.trs); \
	$(MAKE) $(AM_MAKEFLAGS) $(UNIT_TESTS) $(TEST_TOOLS) && $(MAKE) $(AM_MAKEFLAGS) $(TEST_SUITE_LOG); status=$$?; \
	grep -sH '^:test-result:' $(TEST_LOGS:.log=.trs) | awk -v status=$$status ' \
	  $$2 ~ /^(PASS|XFAIL)$$/ { passed++; next } $$2 == "SKIP" { skipped++; next } \
	  $$2 != "ERROR" || !has_failed[$$1] { failed++; has_failed[$$1] = 1 } \
	  END { printf "%d passed, %d failed, %d skipped\n", passed, failed ? failed : status != 0, skipped }'; \
	exit $$status

# The default, which is for the unit tests.
LDADD = $(KGREP_LIBS) $(CMOCKA_LIBS) -lm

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

lint: lint-format lint-tidy lint-shell lint-python lint-man lint-layers

lint-format:
	$(FIND_CODE) -name '*.[ch]' -print | xargs clang-format --dry-run --Werror

# One file to a run: clang-tidy's analyser misreads va_start in every file after the first.
lint-tidy: config.h
	$(FIND_CODE) -name '*.c' -print | $(IN_PARALLEL) \
	  sh -c 'clang-tidy --quiet "$$0" -- $(LINT_FLAGS) -fno-caret-diagnostics'

lint-shell:
	$(FIND_CODE) '(' -name '*.bash' -o -name '*.bats' -o -perm -u+x -exec grep -qI '^#!.*sh$$' {} ';' ')' \
	  -print | $(IN_PARALLEL) shellcheck --external-sources --source-path=SCRIPTDIR

lint-python:
	mypy --strict --cache-dir=/dev/null $(srcdir)/bench/field

lint-man:
	mandoc -Tlint $(srcdir)/man/*.1

# A directory of src/ may include only itself and those before it in this list.
LAYERS = base machine match walk input index search measure output cli

lint-layers:
	allowed=; for layer in $(LAYERS); do \
	  allowed=$$allowed$${allowed:+|}$$layer; \
	  if grep -rn --include='*.[ch]' '^#include "' $(srcdir)/src/$$layer | grep -vE "\"($$allowed)/"; \
	  then exit 1; fi; \
	done

typecheck: config.h
	find $(srcdir)/src -name '*.c' | \
	  $(IN_PARALLEL) $(CC) -fsyntax-only $(LINT_FLAGS) $(WARNING_CFLAGS) -Werror

.PHONY: lint lint-format lint-tidy lint-shell lint-python lint-man lint-layers typecheck

## make bench, bench-cliffs, bench-sweep.

CORPUS = bench/corpus
EXTRA_PROGRAMS += bench/floor bench/sweep
bench_floor_LDADD = $(KGREP_LIBS)
bench_sweep_LDADD = $(KGREP_LIBS)

bench: all bench/floor
	$(srcdir)/bench/everyday '$(CORPUS)'
	$(srcdir)/bench/rows '$(CORPUS)'
	$(srcdir)/bench/races '$(CORPUS)'
	$(srcdir)/bench/documents '$(CORPUS)'
	$(srcdir)/bench/index '$(CORPUS)'
	$(srcdir)/bench/reads '$(CORPUS)'

bench-cliffs: kgrep
	$(srcdir)/bench/cliffs '$(CORPUS)'

bench-sweep: bench/sweep
	$(srcdir)/bench/lengths '$(CORPUS)'

.PHONY: bench bench-cliffs bench-sweep

## make clean, make dist

CLEANFILES = $(COMPLETIONS) $(EXTRA_PROGRAMS)
EXTRA_DIST = $(CLI_TESTS) $(TEST_SUPPORT) \
	.ci/run .clang-format .clang-tidy LICENSE NEWS.md README.md bench/cliffs bench/common.bash \
	bench/documents bench/everyday bench/field bench/field.gnuplot bench/field.tsv \
	bench/lengths bench/make-corpus bench/index bench/races bench/reads bench/rows bench/sweep.gnuplot bootstrap debian/changelog \
	debian/control debian/copyright debian/docs debian/rules debian/source/format \
	debian/tests/control debian/tests/installed docs rpm tests/cli/arguments.bash \
	tests/cli/common.bash tests/cli/inputs.bash tests/cli/like_grep.bash tests/cli/wrap.bash \
	tests/differential/across_lines.py tests/differential/like_ripgrep.py \
	tests/differential/records.py tests/differential/with_index.py \
	tests/fuzz tests/reference tests/system tests/unit/guarded_text.h tests/unit/machines.h \
	tests/unit/random_sets.h tests/unit/unit.h

AM_CPPFLAGS = -include config.h -I$(srcdir)/src -I$(srcdir)/tests -DPCRE2_CODE_UNIT_WIDTH=8 $(PCRE2_CFLAGS)
AM_CFLAGS = -std=c11 -pthread $(WARNING_CFLAGS)
LDADD = libkgrep.a $(PCRE2_LIBS)
UNIT_LIBS = $(LDADD) $(CMOCKA_LIBS) -lm

## Each part adds its own files to these lists.

bin_PROGRAMS =
check_PROGRAMS =
dist_man_MANS =
CLEANFILES =
EXTRA_DIST = .ci/run .clang-format .clang-tidy LICENSE bootstrap tests/cli/common.bash $(CLI_TESTS)
CLI_TESTS =
UNIT_TESTS =

noinst_LIBRARIES = libkgrep.a
libkgrep_a_SOURCES =

include src/machine/local.mk
include src/input/local.mk
include src/match/regex/local.mk
include src/search/local.mk
include src/cli/local.mk
include completions/local.mk

## Packaging

EXTRA_DIST += \
	debian/changelog debian/control debian/copyright debian/docs debian/rules \
	debian/source/format debian/tests/control debian/tests/installed \
	docs/install.md docs/many-machines.md \
	rpm/kgrep.spec \
	tests/system/run tests/system/steps.bash
CLI_TESTS += tests/cli/manuals.bats

## make check

if HAVE_TEST_TOOLS
check_PROGRAMS += $(UNIT_TESTS)
TESTS = $(UNIT_TESTS) $(CLI_TESTS)
else
check-local:
	@echo 'The tests need cmocka and bats: install them and run configure again.' >&2; exit 1
endif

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

lint: lint-format lint-tidy lint-shell lint-man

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

typecheck: config.h
	find $(srcdir)/src -name '*.c' | \
	  $(IN_PARALLEL) $(CC) -fsyntax-only $(LINT_FLAGS) $(WARNING_CFLAGS) -Werror

.PHONY: lint lint-format lint-tidy lint-shell lint-man typecheck

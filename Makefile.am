AM_CPPFLAGS = -include config.h -I$(srcdir)/src -I$(srcdir)/tests -DPCRE2_CODE_UNIT_WIDTH=8 $(PCRE2_CFLAGS)
AM_CFLAGS = -std=c11 -pthread $(WARNING_CFLAGS)
LDADD = libkgrep.a $(PCRE2_LIBS)
UNIT_LIBS = $(LDADD) $(CMOCKA_LIBS) -lm

bin_PROGRAMS =
check_PROGRAMS =
dist_man_MANS =
EXTRA_DIST = LICENSE tests/cli/common.bash $(CLI_TESTS)
CLI_TESTS =
UNIT_TESTS =

noinst_LIBRARIES = libkgrep.a
libkgrep_a_SOURCES =

include src/machine/local.mk
include src/input/local.mk
include src/match/regex/local.mk
include src/search/local.mk
include src/cli/local.mk

check_PROGRAMS += $(UNIT_TESTS)
TESTS = $(UNIT_TESTS) $(CLI_TESTS)
TEST_EXTENSIONS = .bats
TAP_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/build-aux/tap-driver.sh
LOG_DRIVER = $(TAP_DRIVER)
BATS_LOG_DRIVER = $(TAP_DRIVER)
BATS_LOG_COMPILER = bats --tap
AM_TESTS_ENVIRONMENT = export CMOCKA_MESSAGE_OUTPUT=TAP KGREP_BUILD_DIR='$(abs_builddir)';

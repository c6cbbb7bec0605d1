libkgrep_a_SOURCES += \
	%D%/deferred_dfa.c \
	%D%/dfa_matcher.c \
	%D%/facts.c %D%/facts.h \
	%D%/multiline_matcher.c \
	%D%/parse.c %D%/parse.h

include %D%/dfa/local.mk
include %D%/pcre/local.mk
include %D%/rust/local.mk
include %D%/skip/local.mk
include %D%/syntax/local.mk

TEST_TOOLS += tests/differential/differential tests/differential/engines
DIFFERENTIAL_SOURCES_IN_COMMON = \
	tests/differential/dice.h \
	tests/differential/patterns.c tests/differential/patterns.h \
	tests/differential/quirks.h \
	tests/differential/theme.c tests/differential/theme.h \
	tests/differential/trial.c tests/differential/trial.h
tests_differential_differential_SOURCES = $(DIFFERENTIAL_SOURCES_IN_COMMON) \
	tests/differential/generate.c tests/differential/generate.h \
	tests/differential/main.c
tests_differential_differential_LDADD = $(KGREP_LIBS)
tests_differential_engines_SOURCES = $(DIFFERENTIAL_SOURCES_IN_COMMON) \
	tests/differential/engines.c \
	tests/differential/findings.h
tests_differential_engines_LDADD = $(KGREP_LIBS)

CLI_TESTS += \
	tests/cli/differential.bats \
	tests/cli/regex.bats \
	tests/cli/words.bats

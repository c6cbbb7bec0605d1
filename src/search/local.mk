libkgrep_a_SOURCES += \
	src/base/alloc.c src/base/alloc.h \
	src/base/bytes.c src/base/bytes.h \
	src/base/clock.c src/base/clock.h \
	src/base/diag.c src/base/diag.h \
	src/base/json.c src/base/json.h \
	src/base/random.h \
	src/base/utf8.c src/base/utf8.h \
	src/input/filter.c src/input/filter.h \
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
	src/match/matcher.h \
	src/match/plan.c src/match/plan.h \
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
	src/match/verifier.c src/match/verifier.h

UNIT_TESTS += tests/unit/fixed_test tests/unit/vector_test
tests_unit_fixed_test_SOURCES = tests/unit/fixed_test.c tests/unit/guarded_text.h tests/unit/unit.h
tests_unit_fixed_test_LDADD = $(UNIT_LIBS)
tests_unit_vector_test_SOURCES = tests/unit/vector_test.c
tests_unit_vector_test_LDADD = $(UNIT_LIBS)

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
	src/match/generic.c src/match/generic.h \
	src/match/matcher.h \
	src/match/plan.c src/match/plan.h \
	src/match/verifier.c src/match/verifier.h

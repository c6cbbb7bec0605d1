libkgrep_a_SOURCES += \
	%D%/lanes.c %D%/lanes.h \
	%D%/listing.c %D%/listing.h \
	%D%/literal.c %D%/literal.h \
	%D%/literal_matcher.c \
	%D%/literal_search.c %D%/literal_search.h \
	%D%/occurrences.c %D%/occurrences.h \
	%D%/plan.c %D%/plan.h \
	%D%/probes.c %D%/probes.h \
	%D%/selector.c %D%/selector.h \
	%D%/verifier.c %D%/verifier.h

UNIT_TESTS += \
	tests/unit/fixed_test

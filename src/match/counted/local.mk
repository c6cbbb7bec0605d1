libkgrep_a_SOURCES += \
	%D%/counted_search.c %D%/counted_search.h \
	%D%/exact_lanes.c %D%/exact_lanes.h \
	%D%/listed_finder.c %D%/listed_finder.h \
	%D%/set_plan.c %D%/set_plan.h \
	%D%/set_strategy_matcher.c \
	%D%/strategy_patterns.c %D%/strategy_patterns.h

UNIT_TESTS += \
	tests/unit/counted_test

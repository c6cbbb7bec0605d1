libkgrep_a_SOURCES += \
	%D%/automaton.c %D%/automaton.h \
	%D%/filter_tables.c %D%/filter_tables.h \
	%D%/gram_filter.c %D%/gram_filter.h \
	%D%/gram_hash.h \
	%D%/lane_filter.c %D%/lane_filter.h \
	%D%/prefix_check.c %D%/prefix_check.h \
	%D%/set_filter.c %D%/set_filter.h \
	%D%/set_matcher.c \
	%D%/string_table.c %D%/string_table.h \
	%D%/teddy.c %D%/teddy.h \
	%D%/token_filter.c %D%/token_filter.h

UNIT_TESTS += \
	tests/unit/set_test

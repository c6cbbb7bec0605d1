libkgrep_a_SOURCES += \
	%D%/backoff.h \
	%D%/boundary.c %D%/boundary.h \
	%D%/costs.h \
	%D%/engines.h \
	%D%/lines.h \
	%D%/literal_list.c %D%/literal_list.h \
	%D%/match_cursor.c %D%/match_cursor.h \
	%D%/matcher.c %D%/matcher.h \
	%D%/planner.c %D%/planner.h \
	%D%/query.h \
	%D%/required_strings.c %D%/required_strings.h \
	%D%/rewriting.c %D%/rewriting.h \
	%D%/which_pattern.c %D%/which_pattern.h \
	%D%/word.c %D%/word.h

UNIT_TESTS += \
	tests/unit/compile_test

include %D%/approximate/local.mk
include %D%/case/local.mk
include %D%/combine/local.mk
include %D%/counted/local.mk
include %D%/groups/local.mk
include %D%/literal/local.mk
include %D%/locale/local.mk
include %D%/normalize/local.mk
include %D%/regex/local.mk
include %D%/sequence/local.mk
include %D%/set/local.mk
include %D%/vector/local.mk

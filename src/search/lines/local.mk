libkgrep_a_SOURCES += \
	%D%/binary_data.c %D%/binary_data.h \
	%D%/context.c %D%/context.h \
	%D%/history.c %D%/history.h \
	%D%/line_block.c %D%/line_block.h \
	%D%/line_errors.c %D%/line_errors.h \
	%D%/line_finder.c %D%/line_finder.h \
	%D%/line_joiner.c %D%/line_joiner.h \
	%D%/line_limits.c %D%/line_limits.h \
	%D%/line_search.c %D%/line_search.h \
	%D%/line_stages.c %D%/line_stages.h \
	%D%/selection.c %D%/selection.h

include %D%/advice/local.mk

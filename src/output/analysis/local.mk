libkgrep_a_SOURCES += \
	%D%/drawing.c %D%/drawing.h \
	%D%/page.c %D%/page.h \
	%D%/speed_page.c \
	%D%/speed_table.c %D%/speed_table.h \
	%D%/trace.c %D%/trace.h \
	%D%/trace_svg.c

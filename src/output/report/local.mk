libkgrep_a_SOURCES += \
	%D%/comparison_table.c \
	%D%/progress.c %D%/progress.h \
	%D%/report.h \
	%D%/stats_report.c

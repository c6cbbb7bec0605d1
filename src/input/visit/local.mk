libkgrep_a_SOURCES += \
	%D%/archives.c \
	%D%/job.c \
	%D%/layers.c \
	%D%/texts.c \
	%D%/visit.h

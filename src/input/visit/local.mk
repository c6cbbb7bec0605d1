libkgrep_a_SOURCES += \
	%D%/archives.c \
	%D%/documents.c \
	%D%/job.c \
	%D%/layers.c \
	%D%/texts.c \
	%D%/visit.h

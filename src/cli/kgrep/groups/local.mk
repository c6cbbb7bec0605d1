libkgrep_a_SOURCES += \
	%D%/context.c \
	%D%/decoding.c \
	%D%/dialect.c \
	%D%/file.c \
	%D%/groups.h \
	%D%/ignore.c \
	%D%/index.c \
	%D%/layout.c \
	%D%/output.c \
	%D%/pattern.c \
	%D%/replace.c \
	%D%/report.c \
	%D%/ripgrep.c \
	%D%/selection.c \
	%D%/sequence.c \
	%D%/tuning.c

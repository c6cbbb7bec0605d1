libkgrep_a_SOURCES += \
	%D%/emit.c %D%/emit.h \
	%D%/perl.c \
	%D%/posix.c \
	%D%/program.c %D%/program.h \
	%D%/runner.c %D%/runner.h

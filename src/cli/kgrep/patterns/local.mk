libkgrep_a_SOURCES += \
	%D%/list_file.c %D%/list_file.h \
	%D%/motif_list.c %D%/motif_list.h \
	%D%/pattern_checks.c %D%/pattern_checks.h \
	%D%/pattern_warnings.c \
	%D%/patterns.c %D%/patterns.h \
	%D%/syntax_guess.c %D%/syntax_guess.h

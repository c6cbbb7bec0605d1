libkgrep_a_SOURCES += \
	%D%/backtracker.c %D%/backtracker.h \
	%D%/backtracking_matcher.c \
	%D%/groups.c %D%/groups.h \
	%D%/replacement.c %D%/replacement.h

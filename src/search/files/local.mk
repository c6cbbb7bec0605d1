libkgrep_a_SOURCES += \
	%D%/file_gate.c %D%/file_gate.h \
	%D%/file_pair.c %D%/file_pair.h \
	%D%/file_rules.c %D%/file_rules.h \
	%D%/file_search.c %D%/file_search.h \
	%D%/tally.c %D%/tally.h

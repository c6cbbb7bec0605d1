libkgrep_a_SOURCES += \
	%D%/alphabet.c %D%/alphabet.h \
	%D%/dead_ends.c %D%/dead_ends.h \
	%D%/detector.c %D%/detector.h \
	%D%/dfa.c %D%/dfa.h \
	%D%/expression.c %D%/expression.h \
	%D%/nfa.c %D%/nfa.h \
	%D%/prefix.c %D%/prefix.h \
	%D%/simulation.c %D%/simulation.h \
	%D%/span_finder.c %D%/span_finder.h

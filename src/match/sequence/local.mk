libkgrep_a_SOURCES += \
	%D%/alphabet.c %D%/alphabet.h \
	%D%/exact_motifs.c %D%/exact_motifs.h \
	%D%/motif_matcher.c %D%/motif_matcher.h \
	%D%/motif_syntax.c %D%/motif_syntax.h \
	%D%/motifs.h

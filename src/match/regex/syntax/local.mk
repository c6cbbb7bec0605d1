libkgrep_a_SOURCES += \
	%D%/backrefs.c %D%/backrefs.h \
	%D%/bracket.c %D%/bracket.h \
	%D%/charset.c %D%/charset.h \
	%D%/literals.c %D%/literals.h \
	%D%/perl_atom.c %D%/perl_atom.h \
	%D%/perl_parser.c %D%/perl_parser.h \
	%D%/posix_parser.c %D%/posix_parser.h \
	%D%/reader.c %D%/reader.h \
	%D%/tree.c %D%/tree.h \
	%D%/trim.c %D%/trim.h

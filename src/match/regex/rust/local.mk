libkgrep_a_SOURCES += \
	%D%/byte_trees.c %D%/byte_trees.h \
	%D%/rust_atom.c %D%/rust_atom.h \
	%D%/rust_class.c \
	%D%/rust_escape.c \
	%D%/rust_parser.c %D%/rust_parser.h \
	%D%/rust_property.c

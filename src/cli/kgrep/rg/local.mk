libkgrep_a_SOURCES += \
	%D%/rg.c %D%/rg.h \
	%D%/rg_encodings.c \
	%D%/rg_options.c \
	%D%/rg_patterns.c \
	%D%/rg_request.h

libkgrep_a_SOURCES += \
	%D%/ripgrep_sink.c \
	%D%/ripgrep_text.c %D%/ripgrep_text.h

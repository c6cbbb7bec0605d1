libkgrep_a_SOURCES += \
	%D%/index_builder.c %D%/index_builder.h \
	%D%/index_gate.c %D%/index_gate.h \
	%D%/reading.h

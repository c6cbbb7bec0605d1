libkgrep_a_SOURCES += \
	src/base/dynlib.c src/base/dynlib.h \
	src/output/progress.c src/output/progress.h

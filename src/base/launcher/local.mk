libkgrep_a_SOURCES += \
	%D%/launcher.c %D%/launcher.h \
	%D%/server.c %D%/server.h

libkgrep_a_SOURCES += \
	%D%/bounds.h \
	%D%/chain.c %D%/chain.h \
	%D%/components.c %D%/components.h \
	%D%/expansion.c %D%/expansion.h \
	%D%/expansion_size.c %D%/expansion_size.h \
	%D%/optimum.c %D%/optimum.h \
	%D%/poisson.c %D%/poisson.h \
	%D%/process.c %D%/process.h \
	%D%/speed.c %D%/speed.h

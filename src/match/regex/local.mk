libkgrep_a_SOURCES += \
	src/match/case.c src/match/case.h \
	src/match/compile.c src/match/compile.h \
	src/match/fold_table.c src/match/fold_table.h \
	src/match/folding.c src/match/folding.h

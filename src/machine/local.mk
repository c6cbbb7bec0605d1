libkgrep_a_SOURCES += \
	src/cli/model_option.c src/cli/model_option.h \
	src/machine/chain.c src/machine/chain.h \
	src/machine/heuristic.c src/machine/heuristic.h \
	src/machine/lattice.c src/machine/lattice.h \
	src/machine/machine.c src/machine/machine.h \
	src/machine/model.c src/machine/model.h \
	src/machine/model_parse.c src/machine/model_parse.h \
	src/machine/numbering.c src/machine/numbering.h \
	src/machine/process.c src/machine/process.h \
	src/machine/speed.c src/machine/speed.h \
	src/machine/strategy.c src/machine/strategy.h \
	src/machine/symbol.c src/machine/symbol.h

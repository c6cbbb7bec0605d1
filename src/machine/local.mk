libkgrep_a_SOURCES += \
	%D%/algorithm.c %D%/algorithm.h \
	%D%/generic.c %D%/generic.h \
	%D%/machine.c %D%/machine.h \
	%D%/model.c %D%/model.h \
	%D%/model_parse.c %D%/model_parse.h \
	%D%/symbol.c %D%/symbol.h

UNIT_TESTS += \
	tests/unit/chain_test \
	tests/unit/classic_test \
	tests/unit/lattice_test \
	tests/unit/model_test \
	tests/unit/strategy_test

include %D%/classic/local.mk
include %D%/markov/local.mk
include %D%/set/local.mk
include %D%/strategy/local.mk

libkgrep_a_SOURCES += \
	%D%/pattern_set.c %D%/pattern_set.h \
	%D%/rivals.c %D%/rivals.h \
	%D%/set_lattice.c %D%/set_lattice.h \
	%D%/set_machine.c %D%/set_machine.h \
	%D%/set_strategy.c %D%/set_strategy.h

UNIT_TESTS += \
	tests/unit/set_strategy_test

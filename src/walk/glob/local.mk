libkgrep_a_SOURCES += \
	%D%/glob.c %D%/glob.h \
	%D%/ripgrep_rules.c %D%/ripgrep_rules.h \
	%D%/rule_set.c %D%/rule_set.h

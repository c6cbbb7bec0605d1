libkgrep_a_SOURCES += \
	%D%/aligner.c %D%/aligner.h \
	%D%/checker.c %D%/checker.h \
	%D%/locator.c %D%/locator.h \
	%D%/myers.c %D%/myers.h \
	%D%/near_matcher.c %D%/near_matcher.h \
	%D%/near_set.c %D%/near_set.h \
	%D%/probe_plan.c %D%/probe_plan.h \
	%D%/seed_index.c %D%/seed_index.h \
	%D%/sites.c %D%/sites.h \
	%D%/tolerance.h

UNIT_TESTS += \
	tests/unit/near_test

TEST_SUPPORT += \
	tests/unit/near_trial.h

CLI_TESTS += \
	tests/cli/near.bats

libkgrep_a_SOURCES += \
	%D%/match_lines.c %D%/match_lines.h \
	%D%/multiline_search.c %D%/multiline_search.h \
	%D%/scan.c %D%/scan.h

CLI_TESTS += \
	tests/cli/multiline.bats

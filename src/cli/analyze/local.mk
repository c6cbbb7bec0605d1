libkgrep_a_SOURCES += \
	%D%/commands.h \
	%D%/draw.c \
	%D%/options.c %D%/options.h \
	%D%/request.c %D%/request.h \
	%D%/subject.c %D%/subject.h \
	%D%/table.c \
	%D%/table_run.c %D%/table_run.h \
	%D%/texts.c %D%/texts.h \
	%D%/trace.c \
	%D%/usage.c %D%/usage.h

CLI_TESTS += \
	tests/cli/analyze.bats \
	tests/cli/analyze_terminal.bats \
	tests/cli/reference.bats \
	tests/cli/trace.bats

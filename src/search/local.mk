libkgrep_a_SOURCES += \
	%D%/counted_text.c %D%/counted_text.h \
	%D%/sampling.c %D%/sampling.h \
	%D%/search.c %D%/search.h \
	%D%/searcher.h \
	%D%/sink.h \
	%D%/text.c %D%/text.h

CLI_TESTS += \
	tests/cli/lines.bats \
	tests/cli/live.bats \
	tests/cli/system.bats

include %D%/files/local.mk
include %D%/indexed/local.mk
include %D%/lines/local.mk
include %D%/multiline/local.mk
include %D%/records/local.mk
include %D%/schedule/local.mk

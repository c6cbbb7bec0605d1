libkgrep_a_SOURCES += \
	%D%/colors.c %D%/colors.h \
	%D%/excerpt.c %D%/excerpt.h \
	%D%/fields.c %D%/fields.h \
	%D%/file_list.c %D%/file_list.h \
	%D%/formats.h \
	%D%/hyperlink.c %D%/hyperlink.h \
	%D%/json_sink.c \
	%D%/line_sink.c \
	%D%/line_text.c %D%/line_text.h \
	%D%/palette.c %D%/palette.h \
	%D%/replaced_line.c %D%/replaced_line.h \
	%D%/style.c %D%/style.h \
	%D%/summary_sink.c \
	%D%/totals.c %D%/totals.h

CLI_TESTS += \
	tests/cli/layout.bats

include %D%/analysis/local.mk
include %D%/patch/local.mk
include %D%/records/local.mk
include %D%/report/local.mk
include %D%/ripgrep/local.mk

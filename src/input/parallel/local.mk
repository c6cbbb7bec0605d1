libkgrep_a_SOURCES += \
	%D%/bgzf.c %D%/bgzf.h \
	%D%/budget.c %D%/budget.h \
	%D%/bzip2_blocks.c \
	%D%/chunk_decoder.c %D%/chunk_decoder.h \
	%D%/parallel_decoder.c %D%/parallel_decoder.h \
	%D%/read_ahead.c %D%/read_ahead.h \
	%D%/splitter.c %D%/splitter.h \
	%D%/xz_blocks.c \
	%D%/zstd_frames.c

UNIT_TESTS += \
	tests/unit/splitter_test

CLI_TESTS += \
	tests/cli/parallel.bats

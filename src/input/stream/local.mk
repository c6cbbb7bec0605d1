libkgrep_a_SOURCES += \
	%D%/command_source.c %D%/command_source.h \
	%D%/decoder_memory.c %D%/decoder_memory.h \
	%D%/fault.c %D%/fault.h \
	%D%/fields.h \
	%D%/file_source.c %D%/file_source.h \
	%D%/prefetch_queue.c %D%/prefetch_queue.h \
	%D%/quota.c %D%/quota.h \
	%D%/slice.c %D%/slice.h \
	%D%/source.c %D%/source.h \
	%D%/spool.c %D%/spool.h

UNIT_TESTS += \
	tests/unit/decoder_memory_test

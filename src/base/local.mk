libkgrep_a_SOURCES += \
	%D%/alloc.c %D%/alloc.h \
	%D%/byte_set.h \
	%D%/bytes.c %D%/bytes.h \
	%D%/clock.c %D%/clock.h \
	%D%/decimal.c %D%/decimal.h \
	%D%/descriptors.c %D%/descriptors.h \
	%D%/diag.c %D%/diag.h \
	%D%/dynlib.c %D%/dynlib.h \
	%D%/escape.c %D%/escape.h \
	%D%/graphemes.c %D%/graphemes.h \
	%D%/hash_table.c %D%/hash_table.h \
	%D%/json.c %D%/json.h \
	%D%/numbering.c %D%/numbering.h \
	%D%/pipe.c %D%/pipe.h \
	%D%/random.h \
	%D%/status_line.c %D%/status_line.h \
	%D%/temporary.c %D%/temporary.h \
	%D%/thread.c %D%/thread.h \
	%D%/thread_pool.c %D%/thread_pool.h \
	%D%/utf8.c %D%/utf8.h

include %D%/launcher/local.mk
include %D%/sandbox/local.mk

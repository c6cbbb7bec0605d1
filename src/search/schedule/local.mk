libkgrep_a_SOURCES += \
	%D%/block.c %D%/block.h \
	%D%/file_queue.c %D%/file_queue.h \
	%D%/ordered_output.c %D%/ordered_output.h \
	%D%/pipeline.c %D%/pipeline.h \
	%D%/worker.c %D%/worker.h

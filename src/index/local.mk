libkgrep_a_SOURCES += \
	%D%/chunker.c %D%/chunker.h \
	%D%/index_place.c %D%/index_place.h \
	%D%/index_query.c %D%/index_query.h \
	%D%/index_reader.c %D%/index_reader.h \
	%D%/index_writer.c %D%/index_writer.h \
	%D%/keys.c %D%/keys.h \
	%D%/layout.c %D%/layout.h \
	%D%/stamp.c %D%/stamp.h

UNIT_TESTS += \
	tests/unit/index_test

CLI_TESTS += \
	tests/cli/index.bats

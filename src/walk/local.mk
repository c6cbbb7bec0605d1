libkgrep_a_SOURCES += \
	%D%/builtin_types.c \
	%D%/directory.c %D%/directory.h \
	%D%/directory_queue.c %D%/directory_queue.h \
	%D%/file_types.c %D%/file_types.h \
	%D%/listing.c %D%/listing.h \
	%D%/name_filter.c %D%/name_filter.h \
	%D%/path_filter.c %D%/path_filter.h \
	%D%/sorted_walk.c %D%/sorted_walk.h \
	%D%/walk.c %D%/walk.h

CLI_TESTS += \
	tests/cli/git.bats \
	tests/cli/ignore.bats \
	tests/cli/selection.bats \
	tests/cli/walk.bats

TEST_SUPPORT += \
	tests/cli/git.bash \
	tests/cli/project.bash \
	tests/cli/random_rules.awk

include %D%/glob/local.mk
include %D%/ignore/local.mk

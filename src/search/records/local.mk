libkgrep_a_SOURCES += \
	%D%/bare_search.c %D%/bare_search.h \
	%D%/circles.c %D%/circles.h \
	%D%/content_check.c %D%/content_check.h \
	%D%/found_record.h \
	%D%/header_search.c %D%/header_search.h \
	%D%/mates.c %D%/mates.h \
	%D%/parser_guess.c %D%/parser_guess.h \
	%D%/record.h \
	%D%/record_collector.c %D%/record_collector.h \
	%D%/record_parser.c %D%/record_parser.h \
	%D%/record_reader.c %D%/record_reader.h \
	%D%/record_rules.h \
	%D%/record_search.c %D%/record_search.h \
	%D%/record_selector.c %D%/record_selector.h \
	%D%/site_joiner.c %D%/site_joiner.h \
	%D%/site_spool.c %D%/site_spool.h

CLI_TESTS += \
	tests/cli/headers.bats \
	tests/cli/motifs.bats \
	tests/cli/pairs.bats \
	tests/cli/sequence_peers.bats \
	tests/cli/sequences.bats

TEST_SUPPORT += \
	tests/cli/sequences.bash

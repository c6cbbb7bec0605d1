libkgrep_a_SOURCES += \
	%D%/carrier.c %D%/carrier.h \
	%D%/foreign.c \
	%D%/provisional.c %D%/provisional.h \
	%D%/signature.c %D%/signature.h \
	%D%/sniff.c %D%/sniff.h \
	%D%/unwrap.h

UNIT_TESTS += \
	tests/unit/limits_test

UNIT_TESTS += \
	tests/unit/unwrap_test

CLI_TESTS += \
	tests/cli/containers.bats \
	tests/cli/damage.bats \
	tests/cli/encodings.bats \
	tests/cli/formats.bats \
	tests/cli/limits.bats \
	tests/cli/sniffing.bats \
	tests/cli/warc.bats

TEST_TOOLS += tests/input/replay
TEST_SUPPORT += tests/cli/store tests/unit/unwrapping.h

include %D%/archive/local.mk
include %D%/codec/local.mk
include %D%/document/local.mk
include %D%/encoding/local.mk
include %D%/parallel/local.mk
include %D%/stream/local.mk
include %D%/visit/local.mk

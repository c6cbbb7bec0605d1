libkgrep_a_SOURCES += \
	src/base/dynlib.c src/base/dynlib.h \
	src/input/ahead.c src/input/ahead.h \
	src/input/bgzf.c src/input/bgzf.h \
	src/input/codec/bzip2.c \
	src/input/codec/codec.c src/input/codec/codec.h \
	src/input/codec/compress.c \
	src/input/codec/gzip_header.c src/input/codec/gzip_header.h \
	src/input/codec/inflater.c src/input/codec/inflater.h \
	src/input/codec/isal.c \
	src/input/codec/lz4.c \
	src/input/codec/skippable.c \
	src/input/codec/xz.c \
	src/input/codec/zlib.c \
	src/input/codec/zstd.c \
	src/input/decoder.c src/input/decoder.h \
	src/input/encoding.c src/input/encoding.h \
	src/input/fault.c src/input/fault.h \
	src/input/fields.h \
	src/input/file_source.c src/input/file_source.h \
	src/input/libarchive.c \
	src/input/member_filter.c src/input/member_filter.h \
	src/input/quota.c src/input/quota.h \
	src/input/relay.c src/input/relay.h \
	src/input/slice.c src/input/slice.h \
	src/input/sniff.c src/input/sniff.h \
	src/input/source.c src/input/source.h \
	src/input/transcoder.c src/input/transcoder.h \
	src/input/unpacker.h \
	src/input/unwrap.c src/input/unwrap.h \
	src/input/zip.c src/input/zip.h \
	src/input/zip_directory.c src/input/zip_directory.h \
	src/input/zip_framing.c src/input/zip_framing.h \
	src/input/zip_prefetch.c src/input/zip_prefetch.h \
	src/output/progress.c src/output/progress.h

UNIT_TESTS += tests/unit/limits_test tests/unit/unwrap_test
tests_unit_limits_test_LDADD = $(UNIT_LIBS)
tests_unit_unwrap_test_LDADD = $(UNIT_LIBS)

CLI_TESTS += \
	tests/cli/containers.bats tests/cli/damage.bats tests/cli/encodings.bats \
	tests/cli/limits.bats tests/cli/live.bats

EXTRA_DIST += docs/formats.md
EXTRA_DIST += tests/cli/inputs.bash tests/cli/wrap.bash tests/fuzz/input_fuzzer.c tests/fuzz/run

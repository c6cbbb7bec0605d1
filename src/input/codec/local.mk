libkgrep_a_SOURCES += \
	%D%/brotli.c \
	%D%/bzip2.c \
	%D%/checksum.h \
	%D%/codec.c %D%/codec.h \
	%D%/compress.c \
	%D%/decoder.c %D%/decoder.h \
	%D%/gzip_header.c %D%/gzip_header.h \
	%D%/inflater.c %D%/inflater.h \
	%D%/isal.c \
	%D%/lz4.c \
	%D%/lzop/lzo1x.c %D%/lzop/lzo1x.h \
	%D%/lzop/lzop.c \
	%D%/skippable.c \
	%D%/xz.c \
	%D%/zlib.c \
	%D%/zstd.c \
	%D%/zstd_header.c %D%/zstd_header.h

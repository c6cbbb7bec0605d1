libkgrep_a_SOURCES += \
	%D%/bare_lzma.h \
	%D%/libarchive/entry.c %D%/libarchive/reader.c %D%/libarchive/reader.h \
	%D%/libarchive/feed.c %D%/libarchive/feed.h \
	%D%/member_filter.c %D%/member_filter.h \
	%D%/rpm.c %D%/rpm.h \
	%D%/survey/7z.c %D%/survey/rar.c %D%/survey/survey.c %D%/survey/survey.h \
	%D%/unpacker.h \
	%D%/warc/header.c %D%/warc/header.h %D%/warc/http.c %D%/warc/http.h \
	%D%/warc/parts.c %D%/warc/parts.h %D%/warc/warc.c \
	%D%/zip.c %D%/zip.h \
	%D%/zip_directory.c %D%/zip_directory.h \
	%D%/zip_framing.c %D%/zip_framing.h \
	%D%/zip_methods.c %D%/zip_methods.h \
	%D%/zip_prefetch.c %D%/zip_prefetch.h

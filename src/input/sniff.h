/* Telling containers from text by their first bytes, the head. */
#pragma once

#include "base/bytes.h"

enum format {
    FORMAT_TEXT,      /* or binary data: anything that is searched as it is */
    FORMAT_UNDECIDED, /* only more bytes can tell */

    FORMAT_GZIP,
    FORMAT_BZIP2,
    FORMAT_XZ,
    FORMAT_LZMA,
    FORMAT_LZIP,
    FORMAT_LZOP,
    FORMAT_ZSTD,
    FORMAT_LZ4,
    FORMAT_LZ4_LEGACY,
    FORMAT_SKIPPABLE, /* a frame without text, which zstd and lz4 share */
    FORMAT_ZLIB,      /* these three have no signature, and are known from a header or a name */
    FORMAT_DEFLATE,
    FORMAT_BROTLI,
    FORMAT_COMPRESS,

    FORMAT_RPM, /* headers, then a compressed cpio archive */

    FORMAT_TAR,
    FORMAT_CPIO,
    FORMAT_AR,
    FORMAT_WARC,
    FORMAT_ISO,

    FORMAT_ZIP,
    FORMAT_7Z,
    FORMAT_RAR4,
    FORMAT_RAR5,
    FORMAT_CAB,
    FORMAT_LHA,
    FORMAT_XAR,

    FORMAT_CARRIER, /* a program or another prefix, which may have an archive behind it */
    FORMAT_MANGLED, /* compressed data with one wrong byte in its signature */
    FORMAT_FOREIGN, /* a container that kgrep cannot open */
};

enum { TAR_BLOCK = 512 };

/* Enough to decide among the compressed formats. */
enum { SNIFF_COMPRESSED_SIZE = 256 };

#define SIGNATURE_7Z "7z\xbc\xaf\x27\x1c"
#define SIGNATURE_CAB "MSCF\0\0\0\0"
#define SIGNATURE_RAR "Rar!\x1a\x07" /* then 0 in version 4, or 1 and 0 in version 5 */
#define SIGNATURE_WARC "WARC/"
#define SIGNATURE_ZIP "PK\3\4"

static inline bool format_is_compressed(enum format format) {
    return format >= FORMAT_GZIP && format <= FORMAT_COMPRESS;
}

/* An archive that is read in one pass. The others need a source that can seek. */
static inline bool format_is_streamed(enum format format) {
    return format >= FORMAT_TAR && format <= FORMAT_ISO;
}

static inline bool format_is_opened(enum format format) {
    return format >= FORMAT_GZIP && format <= FORMAT_XAR;
}

/* `more` says that bytes may follow head. While they may, and head is shorter than
 * UNWRAP_HEAD_SIZE, two results are not final: FORMAT_UNDECIDED, for what looks like the start of a
 * container, and FORMAT_TEXT, because a container may lie behind any prefix. */
enum format sniff(struct bytes head, bool more);

/* The same, looking only for the signatures of programs and of the formats that kgrep opens. */
enum format sniff_signature(struct bytes head, bool more);

/* The compressed format that a file's name stands for, or FORMAT_TEXT. */
enum format format_by_suffix(const char *name);

const char *format_name(enum format format);

/* Telling containers from text by their first bytes. */
#pragma once

#include "base/bytes.h"

enum format {
    FORMAT_TEXT,      /* or binary data: anything that is searched as it is */
    FORMAT_UNDECIDED, /* only more bytes can tell */

    FORMAT_GZIP,
    FORMAT_BZIP2,
    FORMAT_XZ,
    FORMAT_LZMA,
    FORMAT_ZSTD,
    FORMAT_LZ4,
    FORMAT_LZ4_LEGACY,
    FORMAT_SKIPPABLE, /* a frame without text, which zstd and lz4 share */
    FORMAT_COMPRESS,

    FORMAT_TAR,
    FORMAT_CPIO,
    FORMAT_AR,
    FORMAT_ISO,
    FORMAT_ZIP,
    FORMAT_7Z,

    FORMAT_CARRIER, /* may have a zip or 7z archive behind a program or another prefix */
    FORMAT_MANGLED, /* compressed data with one wrong byte in its signature */
    FORMAT_FOREIGN, /* a container that kgrep cannot open */
};

enum { TAR_BLOCK = 512 };

/* Enough to decide among the compressed formats. */
enum { SNIFF_COMPRESSED_SIZE = 256 };

#define SIGNATURE_7Z "7z\xbc\xaf\x27\x1c"

static inline bool format_is_compressed(enum format format) {
    return format >= FORMAT_GZIP && format <= FORMAT_COMPRESS;
}

/* The result is FORMAT_UNDECIDED only if `more` bytes may follow head, and it is shorter than
 * UNWRAP_HEAD_SIZE. */
enum format sniff(struct bytes head, bool more);

/* The same, looking only for the formats that start with a signature. */
enum format sniff_signature(struct bytes head, bool more);

/* Whether the bytes could be lines that a person wrote, in UTF-8 or a Latin code page. */
bool reads_as_text(struct bytes sample);

const char *format_name(enum format format);

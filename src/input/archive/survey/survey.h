/* What kgrep reads from an archive's headers itself, because libarchive does not say: where the
 * archive starts and ends, and what libarchive would pass over in silence. */
#pragma once

#include "input/sniff.h"
#include "input/stream/decoder_memory.h"
#include "input/stream/source.h"

struct surveyed_member {
    bool encrypted;
    bool is_stored; /* uncompressed, and with a CRC-32; then these two are set: */
    uint32_t crc;
    uint64_t offset;
};

/* All zeros says nothing. */
struct survey {
    uint64_t length;        /* 0 unless the archive is whole and says where it ends */
    uint64_t memory;        /* the most that one of its decoders would reserve */
    const char *flaw;       /* to report after the last member, or NULL */
    enum severity severity; /* of the flaw */
    bool needs_seeking;     /* although its format is a streamed one */
    bool crc_is_checked;    /* by the caller; libarchive would drop the text before a wrong one */

    struct surveyed_member *members; /* the first few of a RAR archive, or all, in order; free it */
    size_t member_count;
};

/* The archive starts the source, which must be seekable unless the format is a streamed one. Leaves
 * the source where it was. */
struct survey survey_archive(struct source *source, enum format format,
                             struct memory_account *memory);

/* The offset of the 7z, RAR, cab or LHA archive in a seekable self-extracting program, or 0. */
size_t find_self_extracted(struct source *program);

/* The parts of those two, by format. A head runs from a possible signature on. */
void survey_7z(struct source *file, struct memory_account *memory, struct survey *survey);
void survey_rar(struct source *file, enum format format, struct survey *survey);
bool starts_7z(struct bytes head);
bool starts_rar(struct bytes head);

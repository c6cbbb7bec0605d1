/* A RAR archive is a chain of blocks, each a header that states its own size and its data's.
 * libarchive takes a broken chain for a proper end, passes over the parts of split members, does
 * not check stored ones, and decodes RAR 5's encrypted data as if it were plain. */
#include "input/archive/survey/survey.h"

#include "base/alloc.h"
#include "input/codec/checksum.h"
#include "input/stream/fields.h"

enum { SIGNATURE_4 = 7, SIGNATURE_5 = 8, LONGEST_START = 32, LARGEST_HEADER = 2 << 20 };

enum block_kind { BLOCK_BROKEN, BLOCK_MAIN, BLOCK_FILE, BLOCK_END, BLOCK_OTHER };

struct block {
    enum block_kind kind;
    size_t header_size; /* set even if the bytes given are too few, which makes the block broken */
    uint64_t data_size;
    bool is_split;  /* its data starts or ends in another volume */
    bool encrypted; /* a file's data, or else all the headers that follow */
    bool is_stored;
    uint32_t crc;
};

static struct block read_block_4(struct bytes at) {
    enum { TYPE_AT = 2, FLAGS_AT = 3, SIZE_AT = 5, DATA_SIZE_AT = 7 };
    enum { CRC_AT = 16, METHOD_AT = 25, STORED = 0x30, HIGH_SIZE_AT = 32 };
    enum { MAIN = 0x73, FILE_HEADER = 0x74, SERVICE = 0x7a, END = 0x7b };
    enum { IS_SPLIT = 0x03, ENCRYPTED_HEADERS = 0x80, IS_LARGE = 0x100, HAS_DATA = 0x8000 };
    struct block block = {.header_size =
                              at.length < DATA_SIZE_AT ? 0 : little16(at.data + SIZE_AT)};
    if (block.header_size < DATA_SIZE_AT || block.header_size > at.length) {
        return block;
    }
    const unsigned type = at.data[TYPE_AT];
    const unsigned flags = little16(at.data + FLAGS_AT);
    const bool is_named = type == FILE_HEADER || type == SERVICE;
    if ((is_named || flags & HAS_DATA) && block.header_size >= DATA_SIZE_AT + 4) {
        block.data_size = little32(at.data + DATA_SIZE_AT);
    }
    if (is_named && flags & IS_LARGE && block.header_size >= HIGH_SIZE_AT + 4) {
        block.data_size |= (uint64_t)little32(at.data + HIGH_SIZE_AT) << 32;
    }
    if (type == FILE_HEADER && block.header_size > METHOD_AT) {
        block.is_stored = at.data[METHOD_AT] == STORED;
        block.crc = little32(at.data + CRC_AT);
    }
    block.is_split = type == FILE_HEADER && flags & IS_SPLIT;
    block.encrypted = type == MAIN && flags & ENCRYPTED_HEADERS;
    block.kind = type == MAIN          ? BLOCK_MAIN
                 : type == FILE_HEADER ? BLOCK_FILE
                 : type == END         ? BLOCK_END
                                       : BLOCK_OTHER;
    return block;
}

/* Seven bits to a byte, lowest first. Gives 0 if rest runs out. */
static uint64_t take_number(struct bytes *rest) {
    uint64_t number = 0;
    for (unsigned shift = 0; rest->length > 0 && shift < 64; shift += 7) {
        const uint8_t byte = rest->data[0];
        *rest = bytes_slice(*rest, 1, rest->length);
        number |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < 0x80) {
            return number;
        }
    }
    return 0;
}

static bool has_encryption_record(struct bytes records) {
    enum { ENCRYPTION = 1 };
    for (uint64_t size; (size = take_number(&records)) > 0 && size <= records.length;) {
        if (records.data[0] == ENCRYPTION) {
            return true;
        }
        records = bytes_slice(records, (size_t)size, records.length);
    }
    return false;
}

static void read_file_fields(struct bytes rest, struct block *block) {
    enum { HAS_TIME = 2, HAS_CRC = 4, METHOD = 0x380 };
    const uint64_t flags = take_number(&rest);
    take_number(&rest); /* the size */
    take_number(&rest); /* the attributes */
    const size_t crc_at = flags & HAS_TIME ? 4 : 0;
    if (flags & HAS_CRC && rest.length > crc_at + 4) {
        block->crc = little32(rest.data + crc_at);
        rest = bytes_slice(rest, crc_at + 4, rest.length);
        block->is_stored = (take_number(&rest) & METHOD) == 0;
    }
}

static struct block read_block_5(struct bytes at) {
    enum { CRC_SIZE = 4, MAIN = 1, FILE_HEADER = 2, ENCRYPTION = 4, END = 5 };
    enum { HAS_RECORDS = 1, HAS_DATA = 2, IS_SPLIT = 0x18 };
    struct bytes rest = bytes_slice(at, min_size(CRC_SIZE, at.length), at.length);
    const uint64_t size = take_number(&rest);
    if (size == 0 || size > LARGEST_HEADER) {
        return (struct block){0};
    }
    struct block block = {.header_size = at.length - rest.length + (size_t)size};
    if (size > rest.length ||
        checksum_crc32(CRC32_START, bytes_slice(at, CRC_SIZE, block.header_size)) !=
            little32(at.data)) {
        return block;
    }
    rest.length = (size_t)size;
    const uint64_t type = take_number(&rest);
    const uint64_t flags = take_number(&rest);
    const uint64_t records_size = flags & HAS_RECORDS ? take_number(&rest) : 0;
    block.data_size = flags & HAS_DATA ? take_number(&rest) : 0;
    if (type == FILE_HEADER) {
        read_file_fields(rest, &block);
    }
    block.is_split = type == FILE_HEADER && flags & IS_SPLIT;
    block.encrypted =
        type == ENCRYPTION ||
        (type == FILE_HEADER && records_size <= rest.length &&
         has_encryption_record(bytes_slice(rest, rest.length - (size_t)records_size, rest.length)));
    block.kind = type == MAIN || type == ENCRYPTION ? BLOCK_MAIN
                 : type == FILE_HEADER              ? BLOCK_FILE
                 : type == END                      ? BLOCK_END
                                                    : BLOCK_OTHER;
    return block;
}

bool starts_rar(struct bytes head) {
    enum { CRC_SIZE_4 = 2 };
    if (head.length <= SIGNATURE_5) {
        return false;
    }
    if (head.data[SIGNATURE_4 - 1] != 0) {
        return read_block_5(bytes_slice(head, SIGNATURE_5, head.length)).kind == BLOCK_MAIN;
    }
    const struct bytes at = bytes_slice(head, SIGNATURE_4, head.length);
    const struct block block = read_block_4(at);
    return block.kind == BLOCK_MAIN &&
           (uint16_t)checksum_crc32(CRC32_START, bytes_slice(at, CRC_SIZE_4, block.header_size)) ==
               little16(at.data);
}

/* The first flaw is the one to report. */
static void note_flaw(struct survey *survey, enum severity severity, const char *flaw) {
    if (!survey->flaw) {
        survey->flaw = flaw;
        survey->severity = severity;
    }
}

void survey_rar(struct source *file, enum format format, struct survey *survey) {
    struct block (*const read_block)(struct bytes) =
        format == FORMAT_RAR5 ? read_block_5 : read_block_4;
    size_t capacity = 0;
    for (uint64_t offset = format == FORMAT_RAR5 ? SIGNATURE_5 : SIGNATURE_4;
         offset < file->size;) {
        const size_t header_size =
            read_block(source_peek_at(file, offset, LONGEST_START)).header_size;
        const struct block block = read_block(source_peek(file, header_size));
        if (block.is_split) {
            note_flaw(survey, SEVERITY_ERROR,
                      "a member is split between volumes, which are not joined");
        }
        offset += block.header_size;
        if (block.kind == BLOCK_FILE && !survey->flaw) {
            APPEND(survey->members, survey->member_count, capacity,
                   (struct surveyed_member){block.encrypted, block.is_stored, block.crc, offset});
        }
        const bool is_cut =
            block.header_size == 0 || offset > file->size || block.data_size > file->size - offset;
        if (is_cut || block.kind == BLOCK_BROKEN || (block.kind == BLOCK_MAIN && block.encrypted)) {
            note_flaw(survey, SEVERITY_ERROR,
                      is_cut ? CAUSE_TRUNCATED : "damaged or encrypted header");
            return;
        }
        offset += block.data_size;
        if (block.kind == BLOCK_END) {
            survey->length = offset;
            return;
        }
    }
    note_flaw(survey, SEVERITY_WARNING, CAUSE_NO_END_MARK);
}

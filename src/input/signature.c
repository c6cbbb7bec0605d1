#include "input/signature.h"

#include "base/alloc.h"
#include "base/utf8.h"
#include "input/stream/fields.h"

#include <ctype.h>
#include <strings.h>

bool has_control_byte(struct bytes head) {
    for (size_t i = 0; i < head.length; i++) {
        if (head.data[i] < ' ' && !is_spacing(head.data[i])) {
            return true;
        }
    }
    return false;
}

bool reads_as_text(struct bytes sample) {
    if (has_control_byte(sample)) {
        return false;
    }
    size_t high = 0;
    for (size_t i = 0; i < sample.length; i++) {
        high += sample.data[i] >> 7;
    }
    /* The sample may end inside a character. */
    const size_t invalid = sample.length - utf8_valid_prefix(sample);
    return high <= sample.length / 5 || invalid == 0 ||
           (invalid < UTF8_MAX_LENGTH && sample.length > 32);
}

/* For a head that is too short to judge: a line of text must not wait for more. */
static enum answer too_short_unless_text(struct bytes head) {
    return has_byte(head, '\n') && reads_as_text(head) ? ANSWER_NO : ANSWER_TOO_SHORT;
}

enum answer binary_follows(struct bytes head, size_t signature_length, bool more) {
    enum { SHORTEST_SIGNATURE = 4, SHORTEST_HEADER = 16 };
    head = first_bytes(head, SNIFF_COMPRESSED_SIZE);
    const size_t start = min_size(max_size(signature_length, SHORTEST_SIGNATURE), head.length);
    const struct bytes rest = bytes_slice(head, start, head.length);
    if (has_control_byte(rest)) {
        return ANSWER_YES;
    }
    if (more && head.length < SNIFF_COMPRESSED_SIZE) {
        return too_short_unless_text(head);
    }
    /* A signature that nobody would type, with next to nothing after it, is a file cut short. */
    return answer_of(!reads_as_text(rest) ||
                     (rest.length < SHORTEST_HEADER && !has_byte(rest, '\n') &&
                      !reads_as_text(first_bytes(head, signature_length))));
}

static enum answer is_bzip2(struct bytes head, size_t signature_length, bool more) {
    enum { BLOCK_AT = 4, BLOCK_CRC_AT = 10, FIRST_CONTROL_AT = 14 };
    if (head.length >= BLOCK_AT && (head.data[3] < '1' || head.data[3] > '9')) {
        return ANSWER_NO;
    }
    if (!has_at(head, BLOCK_AT, bytes_of("1AY&SY"))) {
        return binary_follows(head, signature_length, more);
    }
    /* The block's own signature is printable too, and its checksum may read as a line. */
    return more && head.length <= FIRST_CONTROL_AT ? ANSWER_TOO_SHORT
                                                   : binary_follows(head, BLOCK_CRC_AT, more);
}

static enum answer is_ar(struct bytes head, size_t signature_length, bool more) {
    (void)more;
    const size_t header_end = signature_length + 58;
    if (head.length < header_end + 2) {
        const struct bytes fields = bytes_slice(head, signature_length, head.length);
        return has_byte(fields, '\n') ? ANSWER_NO : ANSWER_TOO_SHORT;
    }
    return answer_of(has_at(head, header_end, bytes_of("`\n")));
}

/* A header of digits, then a name that ends in NUL. */
static enum answer is_ascii_cpio(struct bytes head, size_t signature_length, bool more) {
    (void)more;
    const size_t header = head.data[signature_length - 1] == '7' ? 76 : 110;
    for (size_t i = signature_length; i < min_size(header, head.length); i++) {
        if (!isxdigit(head.data[i])) {
            return ANSWER_NO;
        }
    }
    return head.length > header && has_byte(bytes_slice(head, header, head.length), '\0')
               ? ANSWER_YES
               : too_short_unless_text(head);
}

static enum answer is_binary_cpio(struct bytes head, size_t signature_length, bool more) {
    enum { NAME_SIZE_AT = 20, HEADER = 26, LONGEST_NAME = 4096 };
    (void)signature_length;
    (void)more;
    if (head.length < HEADER) {
        return too_short_unless_text(head);
    }
    const uint8_t *field = head.data + NAME_SIZE_AT;
    const size_t name_size = head.data[0] == 0xc7 ? little16(field) : big16(field);
    if (name_size < 2 || name_size > LONGEST_NAME) {
        return ANSWER_NO;
    }
    if (head.length < HEADER + name_size) {
        return ANSWER_TOO_SHORT;
    }
    return answer_of(strnlen((const char *)head.data + HEADER, name_size) == name_size - 1);
}

/* The version's line, then one of the fields that WARC defines. */
static enum answer is_warc(struct bytes head, size_t signature_length, bool more) {
    enum { LONGEST_VERSION = 6, FIELD_PREFIX = 5 };
    (void)more;
    const struct bytes version =
        first_bytes(bytes_slice(head, signature_length, head.length), LONGEST_VERSION);
    const uint8_t *newline = memchr(version.data, '\n', version.length);
    if (!newline) {
        return version.length < LONGEST_VERSION ? ANSWER_TOO_SHORT : ANSWER_NO;
    }
    const char *field = (const char *)newline + 1;
    const size_t length = min_size(head.length - (size_t)(newline + 1 - head.data), FIELD_PREFIX);
    if (strncasecmp(field, "WARC-", length) != 0 && strncasecmp(field, "Content", length) != 0) {
        return ANSWER_NO;
    }
    return length < FIELD_PREFIX ? ANSWER_TOO_SHORT : ANSWER_YES;
}

/* Object files and core dumps extract nothing. */
static enum answer is_elf_program(struct bytes head, size_t signature_length, bool more) {
    enum { TYPE_AT = 16, OBJECT = 1, CORE = 4 };
    if (head.length < TYPE_AT + 2) {
        return too_short_unless_text(head);
    }
    const int type = head.data[TYPE_AT] | head.data[TYPE_AT + 1]; /* in either byte order */
    return type == OBJECT || type == CORE ? ANSWER_NO
                                          : binary_follows(head, signature_length, more);
}

static const struct signature {
    struct bytes magic;
    enum format format;
    enum answer (*confirm)(struct bytes head, size_t signature_length, bool more);
} signatures[] = {
    {MAGIC("\x1f\x8b"), FORMAT_GZIP, binary_follows},
    {MAGIC("\x1f\x9d"), FORMAT_COMPRESS, binary_follows},
    {MAGIC("BZh"), FORMAT_BZIP2, is_bzip2},
    {MAGIC("\3757zXZ\0"), FORMAT_XZ, binary_follows},
    {MAGIC("LZIP\0"), FORMAT_LZIP, binary_follows},
    {MAGIC("LZIP\1"), FORMAT_LZIP, binary_follows},
    {MAGIC("\x89LZO\0"), FORMAT_LZOP, binary_follows},
    {MAGIC("\x28\xb5\x2f\xfd"), FORMAT_ZSTD, binary_follows},
    {MAGIC("\x04\x22\x4d\x18"), FORMAT_LZ4, binary_follows},
    {MAGIC("\x02\x21\x4c\x18"), FORMAT_LZ4_LEGACY, binary_follows},
    {MAGIC("\xed\xab\xee\xdb"), FORMAT_RPM, binary_follows},
    {MAGIC("070701"), FORMAT_CPIO, is_ascii_cpio},
    {MAGIC("070702"), FORMAT_CPIO, is_ascii_cpio},
    {MAGIC("070707"), FORMAT_CPIO, is_ascii_cpio},
    {MAGIC("\xc7\x71"), FORMAT_CPIO, is_binary_cpio},
    {MAGIC("\x71\xc7"), FORMAT_CPIO, is_binary_cpio},
    {MAGIC("!<arch>\n"), FORMAT_AR, is_ar},
    {MAGIC(SIGNATURE_WARC), FORMAT_WARC, is_warc},
    {MAGIC(SIGNATURE_ZIP), FORMAT_ZIP, binary_follows},
    {MAGIC("PK\5\6"), FORMAT_ZIP, binary_follows},
    {MAGIC("PK\7\10" SIGNATURE_ZIP), FORMAT_ZIP, binary_follows},
    {MAGIC("PK00" SIGNATURE_ZIP), FORMAT_ZIP, binary_follows},
    {MAGIC(SIGNATURE_7Z), FORMAT_7Z, binary_follows},
    {MAGIC(SIGNATURE_RAR "\0"), FORMAT_RAR4, binary_follows},
    {MAGIC(SIGNATURE_RAR "\1\0"), FORMAT_RAR5, binary_follows},
    {MAGIC(SIGNATURE_CAB), FORMAT_CAB, binary_follows},
    {MAGIC("xar!\0"), FORMAT_XAR, binary_follows},
    {MAGIC("\177ELF"), FORMAT_CARRIER, is_elf_program},
    {MAGIC("MZ"), FORMAT_CARRIER, binary_follows},
};

static enum answer is_skippable_frame(struct bytes head, bool more) {
    static const struct bytes magic_tail = MAGIC("\x2a\x4d\x18");
    if ((head.data[0] & 0xf0) != 0x50) {
        return ANSWER_NO;
    }
    if (has_at(head, 1, magic_tail)) {
        return binary_follows(head, 1 + magic_tail.length, more);
    }
    return falls_short_of(bytes_slice(head, 1, head.length), magic_tail) ? ANSWER_TOO_SHORT
                                                                         : ANSWER_NO;
}

/* The sizes to which xz and the LZMA SDK round a dictionary. */
static bool is_rounded_dictionary(uint32_t size) {
    return size >= 4 * KIB && (size >> __builtin_ctz(size) <= 3 || size % MIB == 0);
}

/* Compressed data seldom repeats a byte; the tables in binary files do. */
static enum answer looks_compressed(struct bytes data) {
    enum { SAMPLE = 24, MOST_REPEATS = 5 };
    if (data.length < SAMPLE) {
        return ANSWER_TOO_SHORT;
    }
    size_t repeats = 0;
    for (size_t i = 0; i < SAMPLE; i++) {
        repeats += has_byte(first_bytes(data, i), data.data[i]);
    }
    return answer_of(repeats <= MOST_REPEATS);
}

/* lzma has no signature. Its header is a byte of properties, the dictionary's size, the text's size
 * if that is known, and a zero. The less usual these are, the more else must agree. */
static enum answer is_lzma(struct bytes head) {
    enum { USUAL_PROPERTIES = 0x5d, PROPERTIES_LIMIT = 9 * 5 * 5, SIZE_AT = 5, HEADER = 14 };
    const bool usual = head.data[0] == USUAL_PROPERTIES;
    if (head.length < SIZE_AT) {
        return usual ? too_short_unless_text(head) : ANSWER_NO;
    }
    const uint32_t dictionary = little32(head.data + 1);
    const bool rounded = is_rounded_dictionary(dictionary);
    if (!usual && (head.data[0] >= PROPERTIES_LIMIT || !rounded)) {
        return ANSWER_NO;
    }
    if (head.length < HEADER) {
        return too_short_unless_text(head);
    }
    const uint64_t size = little64(head.data + SIZE_AT);
    if (head.data[HEADER - 1] != 0 || size == UINT64_MAX) {
        return answer_of(head.data[HEADER - 1] == 0);
    }
    if (size == 0 || size >= 256 * GIB || dictionary < 4 * KIB) {
        return ANSWER_NO;
    }
    return usual && (rounded || dictionary % (4 * KIB) == 0)
               ? ANSWER_YES
               : looks_compressed(bytes_slice(head, HEADER, head.length));
}

/* Two bytes of size and checksum come first, then a method such as "-lh5-". */
enum answer starts_lha_header(struct bytes head) {
    enum { METHOD_AT = 2, METHOD_END = 7, LEVEL_AT = 20, LAST_LEVEL = 3 };
    if (head.length < METHOD_END || head.data[0] == 0 || head.data[METHOD_END - 1] != '-' ||
        !(has_at(head, METHOD_AT, bytes_of("-lh")) || has_at(head, METHOD_AT, bytes_of("-lz")))) {
        return ANSWER_NO;
    }
    return head.length <= LEVEL_AT ? too_short_unless_text(head)
                                   : answer_of(head.data[LEVEL_AT] <= LAST_LEVEL);
}

static enum answer has_signature(struct bytes head, const struct signature *signature, bool more) {
    if (has_at(head, 0, signature->magic)) {
        return signature->confirm(head, signature->magic.length, more);
    }
    return falls_short_of(head, signature->magic) ? ANSWER_TOO_SHORT : ANSWER_NO;
}

static enum format format_if(enum answer answer, enum format format, bool more) {
    return answer == ANSWER_YES                 ? format
           : answer == ANSWER_TOO_SHORT && more ? FORMAT_UNDECIDED
                                                : FORMAT_TEXT;
}

enum format sniff_signature(struct bytes head, bool more) {
    if (head.length == 0) {
        return more ? FORMAT_UNDECIDED : FORMAT_TEXT;
    }
    enum format format = FORMAT_TEXT;
    for (size_t i = 0; i < COUNT_OF(signatures) && format == FORMAT_TEXT; i++) {
        const struct signature *signature = &signatures[i];
        if (head.data[0] == signature->magic.data[0]) {
            format = format_if(has_signature(head, signature, more), signature->format, more);
        }
    }
    if (format == FORMAT_TEXT) {
        format = format_if(is_skippable_frame(head, more), FORMAT_SKIPPABLE, more);
    }
    if (format == FORMAT_TEXT) {
        format = format_if(starts_lha_header(head), FORMAT_LHA, more);
    }
    return format == FORMAT_TEXT ? format_if(is_lzma(head), FORMAT_LZMA, more) : format;
}

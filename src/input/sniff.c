#include "input/sniff.h"

#include "base/alloc.h"
#include "input/signature.h"
#include "input/stream/fields.h"
#include "input/unwrap.h"

enum { TAR_NAME_SIZE = 100, TAR_SUM_AT = 148, TAR_SUM_SIZE = 8, TAR_MAGIC_AT = 257 };

static bool is_octal_digit(uint8_t byte) {
    return byte >= '0' && byte <= '7';
}

static bool tar_sum_holds(const uint8_t *block) {
    long stated = 0;
    for (size_t i = TAR_SUM_AT; i < TAR_SUM_AT + TAR_SUM_SIZE; i++) {
        if (is_octal_digit(block[i])) {
            stated = stated * 8 + (block[i] - '0');
        } else if (block[i] != ' ' && block[i] != '\0') {
            return false;
        }
    }
    if (stated == 0 || !memchr(block, '\0', TAR_BLOCK)) {
        return false;
    }
    /* Some old programs summed signed bytes. */
    long sum = 0;
    long high = 0;
    for (size_t i = 0; i < TAR_BLOCK; i++) {
        const uint8_t byte = i >= TAR_SUM_AT && i < TAR_SUM_AT + TAR_SUM_SIZE ? ' ' : block[i];
        sum += byte;
        high += byte >> 7;
    }
    return stated == sum || stated == sum - 256 * high;
}

/* Less than a block: a name padded with NULs, then a mode. Lines without padding are text. */
static bool may_start_tar(struct bytes head) {
    const struct bytes field = first_bytes(head, TAR_NAME_SIZE);
    const struct bytes name = {head.data, strnlen((const char *)field.data, field.length)};
    for (size_t i = name.length; i < field.length; i++) {
        if (field.data[i] != '\0') {
            return false;
        }
    }
    return name.length > 0 && !has_control_byte(name) &&
           (!has_byte(head, '\n') || memmem(head.data, head.length, "\0\0", 2)) &&
           (head.length <= TAR_NAME_SIZE || head.data[TAR_NAME_SIZE] == ' ' ||
            is_octal_digit(head.data[TAR_NAME_SIZE]));
}

/* The signature outweighs a wrong sum or a cut: that is damage, which must be reported. */
static enum answer is_damaged_tar(struct bytes head, bool more) {
    static const struct bytes posix = MAGIC("ustar\00000");
    static const struct bytes gnu = MAGIC("ustar  \0");
    if (!has_at(head, TAR_MAGIC_AT, posix) && !has_at(head, TAR_MAGIC_AT, gnu)) {
        return ANSWER_NO;
    }
    if (head.length < TAR_BLOCK) {
        return more ? ANSWER_TOO_SHORT : ANSWER_YES;
    }
    return answer_of(head.data[TAR_MAGIC_AT - 1] + head.data[TAR_BLOCK - 1] == 0);
}

/* The first 32 KiB of an image are zeros, or hold a boot record or a partition map. */
static enum answer is_iso(struct bytes head) {
    enum { SIGNATURE_AT = 32769, BOOT_SIGNATURE_AT = 510 };
    static const struct bytes signature = MAGIC("CD001\1");
    if (head.length >= SIGNATURE_AT + signature.length) {
        return answer_of(has_at(head, SIGNATURE_AT, signature) && head.data[SIGNATURE_AT - 1] < 4);
    }
    const struct bytes sector = first_bytes(head, TAR_BLOCK);
    const bool blank =
        head.data[0] == 0 && memcmp(head.data, head.data + 1, sector.length - 1) == 0;
    return blank || has_at(head, BOOT_SIGNATURE_AT, bytes_of("\x55\xaa")) ||
                   starts_with(head, "ER\10")
               ? ANSWER_TOO_SHORT
               : ANSWER_NO;
}

static bool is_one_byte_off(struct bytes head, struct bytes magic) {
    size_t wrong = 0;
    for (size_t i = 0; i < magic.length && wrong < 2; i++) {
        wrong += head.data[i] != magic.data[i];
    }
    return wrong == 1;
}

static bool is_mangled(struct bytes head, bool more) {
    enum { LONGEST = 10, GZIP_UNIX = 3 };
    static const struct bytes gzip = MAGIC("\x1f\x8b\x08");
    static const struct bytes others[] = {MAGIC("\x28\xb5\x2f\xfd"), MAGIC("\3757zXZ\0"),
                                          MAGIC("BZh91AY&SY")};
    if (head.length <= LONGEST) {
        return false;
    }
    /* Two bytes prove nothing, so gzip's flags, level and system must be usual too. */
    bool near = is_one_byte_off(head, gzip) && (head.data[3] & ~0x0c) == 0 &&
                (head.data[8] & ~0x06) == 0 && head.data[9] == GZIP_UNIX &&
                (head.data[1] == gzip.data[1] || head.data[1] >= 0x80);
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        near |= is_one_byte_off(head, others[i]);
    }
    return near && binary_follows(head, LONGEST, more) == ANSWER_YES;
}

/* Only scripts are searched far, for the long launchers of executable Java archives. */
static enum answer has_zip_behind_prefix(struct bytes head, bool more) {
    static const struct bytes magic = MAGIC(SIGNATURE_ZIP);
    const struct bytes reach = starts_with(head, "#!") ? head : first_bytes(head, 4 * KIB);
    const uint8_t *hit =
        has_byte(reach, '\3') ? memmem(reach.data, reach.length, magic.data, magic.length) : NULL;
    return hit ? binary_follows(bytes_slice(head, (size_t)(hit - head.data), head.length),
                                magic.length, more)
               : ANSWER_NO;
}

/* The formats that have no sound signature at their start. */
static enum format sniff_further(struct bytes head, bool more) {
    const enum answer tar = is_damaged_tar(head, more);
    const enum answer iso = is_iso(head);
    if (tar == ANSWER_YES || iso == ANSWER_YES) {
        return tar == ANSWER_YES ? FORMAT_TAR : FORMAT_ISO;
    }
    if (more && (tar == ANSWER_TOO_SHORT || iso == ANSWER_TOO_SHORT)) {
        return FORMAT_UNDECIDED;
    }
    const enum answer zip = has_zip_behind_prefix(head, more);
    if (zip != ANSWER_NO) {
        return zip == ANSWER_YES ? FORMAT_CARRIER : FORMAT_UNDECIDED;
    }
    return is_mangled(head, more) ? FORMAT_MANGLED : FORMAT_TEXT;
}

enum format sniff(struct bytes head, bool more) {
    head = first_bytes(head, UNWRAP_HEAD_SIZE);
    more &= head.length < UNWRAP_HEAD_SIZE;
    if (head.length == 0) {
        return sniff_signature(head, more);
    }
    /* A tar starts with a name, which may look like any signature. */
    if (head.length >= TAR_BLOCK && tar_sum_holds(head.data)) {
        return FORMAT_TAR;
    }
    if (head.length < TAR_BLOCK && more && may_start_tar(head)) {
        return FORMAT_UNDECIDED;
    }
    const enum format format = sniff_signature(head, more);
    if (format != FORMAT_TEXT) {
        return format;
    }
    return foreign_format(head, more) ? FORMAT_FOREIGN : sniff_further(head, more);
}

enum format format_by_suffix(const char *name) {
    static const struct {
        const char *suffix;
        enum format format;
    } suffixes[] = {
        {".gz", FORMAT_GZIP},    {".tgz", FORMAT_GZIP},  {".bz2", FORMAT_BZIP2},
        {".tbz2", FORMAT_BZIP2}, {".xz", FORMAT_XZ},     {".txz", FORMAT_XZ},
        {".lzma", FORMAT_LZMA},  {".lz4", FORMAT_LZ4},   {".zst", FORMAT_ZSTD},
        {".zstd", FORMAT_ZSTD},  {".br", FORMAT_BROTLI}, {".Z", FORMAT_COMPRESS},
    };
    const char *suffix = strrchr(name, '.');
    for (size_t i = 0; suffix && i < COUNT_OF(suffixes); i++) {
        if (strcmp(suffix, suffixes[i].suffix) == 0) {
            return suffixes[i].format;
        }
    }
    return FORMAT_TEXT;
}

const char *format_name(enum format format) {
    static const char *const names[FORMAT_FOREIGN + 1] = {
        [FORMAT_GZIP] = "gzip",      [FORMAT_BZIP2] = "bzip2",       [FORMAT_XZ] = "xz",
        [FORMAT_LZMA] = "lzma",      [FORMAT_LZIP] = "lzip",         [FORMAT_LZOP] = "lzop",
        [FORMAT_ZSTD] = "zstd",      [FORMAT_LZ4] = "lz4",           [FORMAT_LZ4_LEGACY] = "lz4",
        [FORMAT_SKIPPABLE] = "zstd", [FORMAT_COMPRESS] = "compress", [FORMAT_RPM] = "rpm",
        [FORMAT_TAR] = "tar",        [FORMAT_CPIO] = "cpio",         [FORMAT_AR] = "ar",
        [FORMAT_WARC] = "warc",      [FORMAT_ISO] = "iso",           [FORMAT_ZIP] = "zip",
        [FORMAT_7Z] = "7z",          [FORMAT_RAR4] = "rar",          [FORMAT_RAR5] = "rar",
        [FORMAT_CAB] = "cab",        [FORMAT_LHA] = "lha",           [FORMAT_XAR] = "xar",
        [FORMAT_ZLIB] = "deflate",   [FORMAT_DEFLATE] = "deflate",   [FORMAT_BROTLI] = "brotli",
    };
    return names[format];
}

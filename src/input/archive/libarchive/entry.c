#include "input/archive/libarchive/reader.h"

#include "base/utf8.h"
#include "input/codec/checksum.h"
#include "input/stream/fields.h"

#include <inttypes.h>
#include <stdlib.h>

#define FUNCTIONS(F)                                                                               \
    F(archive_read_data_block)                                                                     \
    F(archive_filter_bytes)                                                                        \
    F(archive_entry_pathname)                                                                      \
    F(archive_entry_hardlink)                                                                      \
    F(archive_entry_nlink)                                                                         \
    F(archive_entry_filetype) F(archive_entry_size) F(archive_entry_is_data_encrypted)
DYNLIB(lib, ARCHIVE_SONAME, FUNCTIONS);

const char *entry_load(void) {
    return dynlib_load(&lib_library);
}

/* A member's data. A sparse one has holes between its blocks, and perhaps after the last. */
struct data {
    struct source source; /* its size is the one that the header states */
    struct archive_reader *reader;
    struct bytes block; /* read but not yet lent */
    uint64_t block_offset;
    int status; /* of the read that gave the block */

    enum { SUM_NONE, SUM_OF_BYTES, SUM_CRC32 } sum_kind; /* that libarchive does not check */
    uint32_t stated_sum;
    uint32_t sum;
    uint64_t stored_at; /* the position of uncompressed data, if the survey knows it; or 0 */
};

static void read_block(struct data *data) {
    const void *start = NULL;
    size_t length = 0;
    la_int64_t offset = 0;
    data->status = lib.archive_read_data_block(data->reader->archive, &start, &length, &offset);
    /* A warning, such as a wrong checksum, comes with the last block. So does RAR's error for it.
     */
    const bool is_rar = data->reader->format == FORMAT_RAR4 || data->reader->format == FORMAT_RAR5;
    const bool valid =
        start &&
        (data->status == ARCHIVE_OK || data->status == ARCHIVE_WARN ||
         (is_rar && data->status < ARCHIVE_WARN && (uint64_t)offset + length == data->source.size));
    data->block = (struct bytes){start, valid ? length : 0};
    const bool placed = data->block.length > 0 || data->status == ARCHIVE_EOF;
    data->block_offset = placed && offset > 0 ? (uint64_t)offset : 0;
}

static void add_to_sum(struct data *data, struct bytes block) {
    if (data->sum_kind == SUM_CRC32) {
        data->sum = checksum_crc32(data->sum, block);
    }
    for (size_t i = 0; data->sum_kind == SUM_OF_BYTES && i < block.length; i++) {
        data->sum += block.data[i];
    }
}

/* libarchive drops the last 64 KiB before a cut in a stored RAR 5 member. Having failed, it no
 * longer needs the input. */
static struct bytes salvage(const struct data *data) {
    struct feed *feed = &data->reader->feed;
    return data->stored_at > 0 && data->status == ARCHIVE_FATAL && feed->starved &&
                   feed_seek(feed, data->stored_at + data->source.produced)
               ? source_take(feed->input, data->source.size - data->source.produced)
               : (struct bytes){0};
}

/* libarchive takes some truncations for a proper end. */
static void check_end(struct data *data) {
    /* It also leaves out the NULs that end a compressed file in an image, which loses no text. */
    const bool is_short =
        data->source.produced < data->source.size && data->reader->format != FORMAT_ISO;
    if (data->status != ARCHIVE_EOF || is_short || data->sum != data->stated_sum) {
        reader_raise(data->reader, &data->source.fault, SEVERITY_ERROR,
                     data->status != ARCHIVE_EOF ? NULL
                     : is_short                  ? CAUSE_TRUNCATED
                                                 : CAUSE_BAD_CHECKSUM);
        data->reader->in_damage = data->status != ARCHIVE_EOF || is_short;
    }
}

static struct bytes lend(struct source *source) {
    static const uint8_t hole[16 * KIB];
    struct data *data = (struct data *)source;
    while (data->block.length == 0 && data->status == ARCHIVE_OK) {
        read_block(data);
    }
    if (data->reader->format == FORMAT_TAR && source->produced < data->block_offset) {
        const uint64_t gap = data->block_offset - source->produced;
        return (struct bytes){hole, gap < sizeof hole ? (size_t)gap : sizeof hole};
    }
    const struct bytes block = data->block.length > 0 ? data->block : salvage(data);
    data->block.length = 0;
    add_to_sum(data, block);
    if (block.length == 0) {
        check_end(data);
    }
    return block;
}

/* libarchive does not give the sum in a cpio header, so the feed notes each header as it passes.
 * Returns whether this one has a sum. */
static bool take_cpio_sum(struct archive_reader *reader, uint64_t unread, uint64_t size,
                          uint32_t *sum) {
    enum { DIGITS = 8, ALIGNMENT = 4 };
    struct feed *feed = &reader->feed;
    const struct bytes header = {feed->note, feed->note_length};
    const bool has_sum = header.length == FEED_NOTE_SIZE && starts_with(header, "070702");
    if (has_sum) {
        char digits[DIGITS + 1] = {0};
        memcpy(digits, header.data + header.length - DIGITS, DIGITS);
        *sum = (uint32_t)strtoul(digits, NULL, 16);
    }
    feed_note(feed, (uint64_t)lib.archive_filter_bytes(reader->archive, 0) + unread +
                        (0 - size) % ALIGNMENT);
    return has_sum;
}

static const char *name_of(struct archive_reader *reader, struct archive_entry *entry) {
    const char *name = lib.archive_entry_pathname(entry);
    reader->name.length = 0;
    if (!name || !*name) {
        buffer_printf(&reader->name, "(member %" PRIu64 ")", reader->headers);
        return buffer_text(&reader->name);
    }
    if (!reader->names_as_bytes) {
        return name;
    }
    for (struct bytes rest = bytes_of(name); rest.length > 0;) {
        uint32_t code;
        const size_t length = utf8_decode(rest, &code);
        if (length == 0 || code > UINT8_MAX) {
            return name;
        }
        buffer_append_byte(&reader->name, (uint8_t)code);
        rest = bytes_slice(rest, length, rest.length);
    }
    return buffer_text(&reader->name);
}

static bool is_ar_index(const char *name) {
    return strcmp(name, "/") == 0 || strcmp(name, "//") == 0 || strcmp(name, "/SYM64/") == 0 ||
           after_prefix(name, "__.SYMDEF");
}

/* Modes cannot be trusted: 7z gives data from a pipe the mode of the pipe. But a link's data is its
 * target, and an image states a size for each directory. */
static bool holds_text(enum format format, unsigned type, uint64_t size) {
    return type == AE_IFREG || type == 0 ||
           (size > 0 && type != AE_IFLNK && !(type == AE_IFDIR && format == FORMAT_ISO));
}

bool entry_describe(struct archive_reader *reader, struct archive_entry *entry, bool doubted,
                    struct member *member) {
    static const struct source_kind kind = {.lend = lend};
    const enum format format = reader->format;
    const char *name = name_of(reader, entry);
    const unsigned type = lib.archive_entry_filetype(entry);
    const la_int64_t stated_size = lib.archive_entry_size(entry);
    const uint64_t size = stated_size > 0 ? (uint64_t)stated_size : 0;
    uint32_t sum = 0;
    const bool is_summed = format == FORMAT_CPIO &&
                           take_cpio_sum(reader, type == AE_IFLNK ? 0 : size, size, &sum) &&
                           !doubted && size > 0;
    if (!holds_text(format, type, size) || (format == FORMAT_AR && is_ar_index(name)) ||
        (doubted && (format == FORMAT_ISO || size == 0))) {
        return false;
    }
    const struct surveyed_member surveyed = reader->headers <= reader->survey.member_count
                                                ? reader->survey.members[reader->headers - 1]
                                                : (struct surveyed_member){0};
    *member = (struct member){
        .name = name,
        .same_as = size == 0 || format == FORMAT_RAR5 ? lib.archive_entry_hardlink(entry) : NULL,
        .encrypted = lib.archive_entry_is_data_encrypted(entry) || surveyed.encrypted,
    };
    if (!member->same_as && size == 0 && format == FORMAT_CPIO &&
        lib.archive_entry_nlink(entry) > 1) {
        member->same_as = ""; /* the data comes with the last of the names */
    }
    if (!member->same_as && !member->encrypted) {
        struct data *data = source_new(sizeof *data, &kind);
        data->reader = reader;
        data->source.live = reader->feed.input->live;
        data->source.size = size;
        if (is_summed || surveyed.is_stored) {
            data->sum_kind = is_summed ? SUM_OF_BYTES : SUM_CRC32;
            data->stated_sum = is_summed ? sum : surveyed.crc;
            data->stored_at = surveyed.offset;
        }
        member->data = &data->source;
    }
    return true;
}

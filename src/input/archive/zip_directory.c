/* The offsets of fields are those of PKWARE's APPNOTE, sections 4.3.12 to 4.3.16 and 4.5.3. */
#include "input/archive/zip_directory.h"

#include "input/stream/fields.h"

#include <stdlib.h>

enum { RECORD_SIZE = 46, END_SIZE = 22, END64_SIZE = 56, LOCATOR_SIZE = 20 };

/* Replaces the fields that did not fit 32 bits, from the zip64 extra field. */
static void widen(struct zip_entry *entry, struct bytes extra) {
    enum { ZIP64_TAG = 1, TAG_AND_SIZE = 4 };
    while (extra.length >= TAG_AND_SIZE) {
        const size_t end = min_size(TAG_AND_SIZE + (size_t)little16(extra.data + 2), extra.length);
        if (little16(extra.data) == ZIP64_TAG) {
            uint64_t *const fields[] = {&entry->size, &entry->packed_size, &entry->offset};
            for (size_t i = 0, at = TAG_AND_SIZE; i < 3 && at + 8 <= end; i++) {
                if (*fields[i] == UINT32_MAX) {
                    *fields[i] = little64(extra.data + at);
                    at += 8;
                }
            }
            return;
        }
        extra = bytes_slice(extra, end, extra.length);
    }
}

static bool is_file(const uint8_t *record, const struct zip_entry *entry) {
    enum { MADE_ON_UNIX = 3, TYPE_MASK = 0170000, TYPE_SYMLINK = 0120000, LONGEST_TARGET = 4096 };
    if (record[5] == MADE_ON_UNIX && (little16(record + 40) & TYPE_MASK) == TYPE_SYMLINK &&
        entry->size <= LONGEST_TARGET) {
        return false;
    }
    const struct bytes name = entry->name;
    return entry->size > 0 || name.length == 0 || name.data[name.length - 1] != '/';
}

bool zip_directory_next(const struct zip_directory *directory, size_t *cursor,
                        struct zip_entry *entry) {
    const struct bytes rest = {directory->records + *cursor, directory->records_size - *cursor};
    if (rest.length < RECORD_SIZE || !starts_with(rest, "PK\1\2")) {
        return false;
    }
    const uint8_t *record = rest.data;
    const size_t name_end = RECORD_SIZE + (size_t)little16(record + 28);
    const size_t extra_end = name_end + little16(record + 30);
    const size_t comment_end = extra_end + little16(record + 32);
    if (comment_end > rest.length) {
        return false;
    }
    *entry = (struct zip_entry){
        .name = bytes_slice(rest, RECORD_SIZE, name_end),
        .encrypted = record[8] & 1,
        .flags = little16(record + 8),
        .method = little16(record + 10),
        .crc = little32(record + 16),
        .packed_size = little32(record + 20),
        .size = little32(record + 24),
        .offset = little32(record + 42),
    };
    widen(entry, bytes_slice(rest, name_end, extra_end));
    entry->offset += directory->shift;
    entry->is_file = is_file(record, entry);
    *cursor += comment_end;
    return true;
}

/* What the end records say. */
struct summary {
    uint64_t records_end;
    uint64_t records_size;
    uint64_t stated_start;
    uint64_t count;
};

/* tail starts at tail_offset in the file, and has an end record at `at`. */
static struct summary read_summary(struct bytes tail, uint64_t tail_offset, size_t at) {
    const size_t wide = END64_SIZE + LOCATOR_SIZE;
    if (at >= wide && has_at(tail, at - LOCATOR_SIZE, bytes_of("PK\6\7")) &&
        has_at(tail, at - wide, bytes_of("PK\6\6"))) {
        const uint8_t *end = tail.data + at - wide;
        return (struct summary){tail_offset + at - wide, little64(end + 40), little64(end + 48),
                                little64(end + 32)};
    }
    const uint8_t *end = tail.data + at;
    return (struct summary){tail_offset + at, little32(end + 12), little32(end + 16),
                            little16(end + 10)};
}

/* Finds the last end record that makes sense. Only a comment should follow it. */
static bool find_summary(struct source *file, struct summary *summary, uint64_t *archive_end) {
    const size_t reach = END64_SIZE + LOCATOR_SIZE + END_SIZE + UINT16_MAX;
    const size_t length = file->size < reach ? (size_t)file->size : reach;
    const uint64_t tail_offset = file->size - length;
    const struct bytes tail = first_bytes(source_peek_at(file, tail_offset, length), length);
    bool found = false;
    const uint8_t *hit;
    for (size_t at = 0; (hit = memmem(tail.data + at, tail.length - at, "PK\5\6", 4)); at++) {
        at = (size_t)(hit - tail.data);
        if (tail.length - at < END_SIZE) {
            break;
        }
        const struct summary candidate = read_summary(tail, tail_offset, at);
        const size_t end = at + END_SIZE + little16(hit + 20);
        if (end <= tail.length && candidate.records_size <= candidate.records_end &&
            candidate.stated_start <= candidate.records_end - candidate.records_size &&
            (candidate.count > 0 || candidate.records_end == 0)) {
            *summary = candidate;
            *archive_end = tail_offset + end;
            found = true;
        }
    }
    return found;
}

static bool load_records(struct source *file, struct zip_directory *directory) {
    if (directory->records_size > 0 &&
        !has_at(source_peek_at(file, directory->records_start, 4), 0, bytes_of("PK\1\2"))) {
        return false;
    }
    directory->records = malloc(directory->records_size + 1);
    size_t loaded = 0;
    for (size_t count = 1; directory->records && count > 0; loaded += count) {
        count = source_read(file, directory->records + loaded, directory->records_size - loaded);
    }
    return directory->records && loaded == directory->records_size;
}

/* Checks every record, and finds where the archive starts. */
static bool survey(struct zip_directory *directory, uint64_t stated_count) {
    directory->start = directory->records_start;
    directory->only_deflate = true;
    size_t cursor = 0;
    uint64_t count = 0;
    for (struct zip_entry entry; zip_directory_next(directory, &cursor, &entry); count++) {
        if (entry.offset < directory->start) {
            directory->start = entry.offset;
        }
        if (entry.is_file && !entry.encrypted && !zip_is_stored_or_deflated(&entry)) {
            directory->only_deflate = false;
        }
    }
    /* Writers without zip64 let the count wrap or stick. */
    return cursor == directory->records_size &&
           ((uint16_t)count == (uint16_t)stated_count || stated_count == UINT16_MAX);
}

bool zip_directory_read(struct source *file, struct zip_directory *directory) {
    *directory = (struct zip_directory){0};
    struct summary summary = {0};
    if (!find_summary(file, &summary, &directory->end) || summary.records_size > SIZE_MAX / 2) {
        return false;
    }
    directory->records_size = (size_t)summary.records_size;
    directory->records_start = summary.records_end - summary.records_size;
    directory->shift = directory->records_start - summary.stated_start;
    if (load_records(file, directory) && survey(directory, summary.count)) {
        return true;
    }
    zip_directory_free(directory);
    return false;
}

uint64_t zip_data_offset(struct source *file, const struct zip_entry *entry) {
    if (entry->offset >= file->size) {
        return 0;
    }
    const struct bytes local = source_peek_at(file, entry->offset, ZIP_LOCAL_HEADER_SIZE);
    if (local.length < ZIP_LOCAL_HEADER_SIZE || !starts_with(local, "PK\3\4")) {
        return 0;
    }
    const uint64_t start = entry->offset + ZIP_LOCAL_HEADER_SIZE + little16(local.data + 26) +
                           little16(local.data + 28);
    return start <= file->size ? start : 0;
}

void zip_directory_free(struct zip_directory *directory) {
    free(directory->records);
    directory->records = NULL;
}

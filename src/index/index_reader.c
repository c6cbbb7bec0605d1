#include "index/index_reader.h"

#include "base/alloc.h"
#include "base/descriptors.h"
#include "index/keys.h"
#include "index/stamp.h"

#include <errno.h>
#include <unistd.h>

#define DAMAGED "it is damaged"

/* So that no sum of sizes overflows, and every number of a file fits a chunk. */
#define MOST_ITEMS (UINT32_MAX - 1)

static const char *read_part(const struct index_reader *reader, uint64_t offset, void *into,
                             size_t length) {
    return read_all_at(reader->fd, offset, into, length) ? NULL : errno ? strerror(errno) : DAMAGED;
}

static const char *read_checked(const struct index_reader *reader, uint64_t offset, void *into,
                                size_t length, uint64_t checksum) {
    const char *flaw = read_part(reader, offset, into, length);
    return flaw || index_checksum(into, length) == checksum ? flaw : DAMAGED;
}

static uint64_t files_offset(const struct index_header *header) {
    return sizeof *header + header->root_length;
}

static uint64_t chunks_offset(const struct index_header *header) {
    return files_offset(header) + header->file_count * sizeof(struct indexed_file);
}

static uint64_t bucket_offset(const struct index_header *header, size_t bucket) {
    return chunks_offset(header) + header->chunk_count * sizeof(struct chunk) +
           bucket * header->bucket_size;
}

static const char *check_root(const struct index_reader *reader, const char *root) {
    const size_t length = strlen(root);
    char *stored = xcalloc(length + 1, 1);
    const bool is_same = reader->header.root_length == length &&
                         !read_part(reader, sizeof reader->header, stored, length) &&
                         strcmp(stored, root) == 0;
    free(stored);
    return is_same ? NULL : "it is that of another directory";
}

const char *index_reader_open(struct index_reader *reader, int fd, const char *root) {
    *reader = (struct index_reader){.fd = fd};
    const struct index_header *header = &reader->header;
    struct stat status;
    if (fstat(fd, &status) != 0) {
        return strerror(errno);
    }
    if (!S_ISREG(status.st_mode) || status.st_uid != geteuid() ||
        status.st_mode & (S_IWGRP | S_IWOTH)) {
        return "it is not a file that only this user can write";
    }
    reader->size = (uint64_t)status.st_size;
    const char *flaw = read_part(reader, 0, &reader->header, sizeof *header);
    if (flaw) {
        return flaw;
    }
    if (memcmp(header->magic, INDEX_MAGIC, sizeof header->magic) != 0) {
        return "it is not a kgrep index";
    }
    if (header->version != INDEX_VERSION) {
        return "it has another format";
    }
    if (header->checksum != header_checksum(header) || header->root_length > MOST_ITEMS ||
        header->file_count > MOST_ITEMS || header->chunk_count > MOST_ITEMS ||
        header->bucket_size > MOST_ITEMS || bucket_offset(header, BUCKETS) != reader->size) {
        return DAMAGED;
    }
    return check_root(reader, root);
}

void index_reader_close(struct index_reader *reader) {
    close(reader->fd);
    free(reader->files);
    free(reader->chunks);
    free(reader->by_inode);
}

static bool chunks_are_sound(const struct index_reader *reader) {
    uint64_t widths = 0;
    for (size_t i = 0; i < reader->header.chunk_count; i++) {
        const struct chunk chunk = reader->chunks[i];
        if (chunk.file >= reader->header.file_count || chunk.width == 0 ||
            (chunk.long_gram != 0 && chunk.long_gram != LONG_GRAM &&
             chunk.long_gram != LONGEST_GRAM)) {
            return false;
        }
        widths += chunk.width;
    }
    return widths == reader->header.bucket_size;
}

/* The place in the table of the file with this inode, or else the free one where it belongs. */
static uint32_t *place_of(const struct index_reader *reader, const struct stamp *stamp) {
    const size_t last = (size_t)(UINT64_MAX >> reader->shift);
    size_t at = (size_t)(stamp->inode * GOLDEN_MULTIPLIER >> reader->shift);
    for (; reader->by_inode[at] > 0; at = (at + 1) & last) {
        const struct stamp *other = &reader->files[reader->by_inode[at] - 1].stamp;
        if (other->inode == stamp->inode && other->device == stamp->device) {
            break;
        }
    }
    return &reader->by_inode[at];
}

const char *index_reader_load(struct index_reader *reader) {
    const struct index_header *header = &reader->header;
    const size_t file_count = (size_t)header->file_count;
    const size_t chunk_count = (size_t)header->chunk_count;
    reader->files = xcalloc_table(file_count, sizeof *reader->files);
    reader->chunks = xmalloc(chunk_count, sizeof *reader->chunks);
    const char *flaw = read_checked(reader, files_offset(header), reader->files,
                                    file_count * sizeof *reader->files, header->files_checksum);
    flaw = flaw ? flaw
                : read_checked(reader, chunks_offset(header), reader->chunks,
                               chunk_count * sizeof *reader->chunks, header->chunks_checksum);
    if (flaw || !chunks_are_sound(reader)) {
        return flaw ? flaw : DAMAGED;
    }
    reader->shift = (unsigned)__builtin_clzll(2 * header->file_count + 1);
    reader->by_inode = xcalloc((size_t)(UINT64_MAX >> reader->shift) + 1, sizeof *reader->by_inode);
    for (size_t i = 0; i < file_count; i++) {
        *place_of(reader, &reader->files[i].stamp) = (uint32_t)i + 1;
    }
    return NULL;
}

const char *index_reader_bucket(const struct index_reader *reader, size_t bucket, uint8_t *bytes) {
    const struct index_header *header = &reader->header;
    return read_checked(reader, bucket_offset(header, bucket), bytes, (size_t)header->bucket_size,
                        header->bucket_checksums[bucket]);
}

const struct indexed_file *index_reader_find(const struct index_reader *reader,
                                             const struct stamp *stamp) {
    const uint32_t place = *place_of(reader, stamp);
    return place > 0 && stamps_equal(&reader->files[place - 1].stamp, stamp)
               ? &reader->files[place - 1]
               : NULL;
}

/* An index file, in the machine's own byte order:
 *
 *   the header, the path of the tree, the files, the chunks, and BUCKETS buckets of one size.
 *
 * A file's text is cut into chunks, and each chunk has a Bloom filter of its keys. A filter is cut
 * into BUCKETS equal pieces, and a bucket has one piece of every filter, in the order of the
 * chunks. So a key is looked up in all the files by reading one bucket. */
#pragma once

#include "base/bytes.h"

#define INDEX_MAGIC "kgrep index\n"
enum { INDEX_VERSION = 1, BUCKET_BITS = 7, BUCKETS = 1 << BUCKET_BITS };

struct index_header {
    char magic[sizeof INDEX_MAGIC - 1];
    uint32_t version;
    uint64_t root_length;
    uint64_t file_count;
    uint64_t chunk_count;
    uint64_t bucket_size;
    uint64_t files_checksum;
    uint64_t chunks_checksum;
    uint64_t bucket_checksums[BUCKETS];
    uint64_t checksum; /* of the fields above */
};

/* What changes whenever a file's content may have. Times are in nanoseconds. */
struct stamp {
    uint64_t device;
    uint64_t inode;
    uint64_t size;
    uint64_t modified;
    uint64_t changed;
};

enum file_fact {
    FILE_IS_OPAQUE = 1 << 0, /* its chunks do not tell all, so it is always searched */
    FILE_IS_ORDINARY =
        1 << 1, /* plain text, which all options read alike but --encoding and --pre */
    FILE_HAS_MEMBERS = 1 << 2,
    FILE_IS_UNPACKED = 1 << 3,
    FILE_IS_LEFT_PACKED = 1 << 4,
    FILE_IS_UNREAD_DOCUMENT = 1 << 5,
    FILE_IS_BEYOND_ASCII = 1 << 6,
    FILE_IS_NOT_UTF8 = 1 << 7, /* or has a byte-order mark */
    FILE_IS_LARGE = 1 << 8, /* in its text, so that a match across lines may be too long to hold */
};

struct indexed_file {
    struct stamp stamp;
    uint64_t reading; /* a digest of the options that gave its texts */
    uint32_t searched_texts;
    uint32_t binary_texts; /* which were skipped */
    uint64_t facts;
};

struct chunk {
    uint32_t file;
    uint16_t width;     /* the bytes of its piece in each bucket */
    uint16_t long_gram; /* the length of its longer keys, or 0 */
};

/* Not for defence: the index is its owner's. */
uint64_t index_checksum(const void *data, size_t length);

static inline uint64_t header_checksum(const struct index_header *header) {
    return index_checksum(header, offsetof(struct index_header, checksum));
}

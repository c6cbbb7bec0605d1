/* Reads an index, and checks each part as it does. Whatever fails returns the cause, which is to
 * follow the index's name in a message. */
#pragma once

#include "index/layout.h"

/* Once it is loaded, threads may share one. */
struct index_reader {
    int fd;
    struct index_header header;
    uint64_t size;

    /* These are set by index_reader_load. */
    struct indexed_file *files;
    struct chunk *chunks;
    uint32_t *by_inode; /* a hash table of the files' numbers, plus one */
    unsigned shift;
};

/* Takes over the descriptor, and reads the header. The index must be that of this real path. Close
 * it in either case. */
const char *index_reader_open(struct index_reader *reader, int fd, const char *root);
void index_reader_close(struct index_reader *reader);

/* Reads the files and the chunks. */
const char *index_reader_load(struct index_reader *reader);

/* `bytes` is room for the header's bucket_size. */
const char *index_reader_bucket(const struct index_reader *reader, size_t bucket, uint8_t *bytes);

/* The file that has exactly this stamp, or NULL. */
const struct indexed_file *index_reader_find(const struct index_reader *reader,
                                             const struct stamp *stamp);

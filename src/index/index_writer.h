/* Makes an index of new filters and of those that an old index has for files that are unchanged.
 * Any thread may call these, but for the first and the last two. */
#pragma once

#include "index/index_reader.h"

struct index_writer;

/* `old` is loaded and outlives the writer, or is NULL. Beyond `most_held` bytes, which must be
 * room for a chunk's, new filters wait in a temporary file. */
struct index_writer *index_writer_new(const struct index_reader *old, size_t most_held);

/* The file is one of the old index's. */
void index_writer_keep(struct index_writer *writer, const struct indexed_file *file);

/* Returns the number of a new file, for its chunks. It is left out unless it is ended. */
uint32_t index_writer_begin_file(struct index_writer *writer);
void index_writer_add_chunk(struct index_writer *writer, struct chunk chunk, const uint8_t *filter);
void index_writer_end_file(struct index_writer *writer, uint32_t number,
                           const struct indexed_file *file);

struct index_totals {
    uint64_t files;
    uint64_t new_files;
    uint64_t opaque_files;
    uint64_t bytes; /* of the index */
};

/* Writes the index to an empty file. Returns false with the cause in error. */
bool index_writer_finish(struct index_writer *writer, int fd, const char *root,
                         struct index_totals *totals, struct buffer *error);
void index_writer_free(struct index_writer *writer);

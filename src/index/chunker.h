/* From the texts of one file after another to chunks for a writer. All zeros, with the writer set,
 * is ready. */
#pragma once

#include "index/index_writer.h"

/* A file with more text than this is large. One with a line this long is opaque, however its
 * letters fold. */
#define LONGEST_INDEXED_LINE (8 * MIB)

struct chunker {
    struct index_writer *writer;
    uint32_t file;
    uint64_t facts;
    uint64_t length;
    struct buffer unfolded; /* the start of a character */
    struct buffer folded;
    struct buffer filter;
};

void chunker_begin_file(struct chunker *chunker);

/* A file's texts are joined, since a key too many does no harm. */
void chunker_add(struct chunker *chunker, struct bytes text, bool ends_text);

/* Adds the facts that the text has shown, and gives the file to the writer. A file that is not
 * ended is left out. */
void chunker_end_file(struct chunker *chunker, struct indexed_file file);

void chunker_free(struct chunker *chunker);

/* A piece of a text, cut at a fixed size without regard to its content. */
#pragma once

#include "base/bytes.h"

/* The first member of a searcher's own block, which adds what it finds there. */
struct block {
    struct block *next_spare;
    uint8_t *storage; /* allocated when first needed */

    uint8_t *data; /* in storage, or in the text's head */
    size_t length;
    size_t input; /* 0 for a text, and 1 for its mate */
    uint64_t offset;
    bool last;
    int error; /* of the read that ended the text, or 0 */
};

/* A searcher's blocks. They start as all zeros, and are reused from text to text. */
struct block_kind {
    size_t struct_size;
    void (*release)(struct block *block); /* frees what the searcher added; may be NULL */
};

/* Page-aligned memory for the kernel to copy into. Free it with free. */
uint8_t *block_memory(size_t size);

/* The block's own memory, made on first use. `size` is the same at every call. */
uint8_t *block_storage(struct block *block, size_t size);

/* Takes a block from a list of spares, or makes one. */
struct block *block_take(struct block **spares, const struct block_kind *kind);
void block_give(struct block **spares, struct block *block);
void blocks_free(struct block *spares, const struct block_kind *kind);

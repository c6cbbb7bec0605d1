/* Sharing the memory allowed for one file among the threads that decode its blocks. */
#pragma once

#include "input/parallel/splitter.h"
#include "input/stream/decoder_memory.h"

/* A window and an input for each thread, and all the pieces, fit the allowance together. */
struct budget {
    unsigned threads;
    uint64_t window;
    size_t input;    /* the packed bytes of one chunk */
    size_t piece;    /* bytes of text */
    size_t pieces;   /* in the prefetch queue */
    uint8_t *memory; /* for the pieces and the inputs */
    struct memory_claim claim;
};

/* Plans for as many of the threads as fit, supposing that the blocks are like the splitter's next,
 * and are gathered in chunks of about chunk_size. Returns false if not even two do. */
bool budget_open(struct budget *budget, const struct splitter *splitter, size_t chunk_size,
                 unsigned threads, struct memory_account *memory);

uint8_t *budget_piece(const struct budget *budget, size_t number);

/* An empty buffer that must be neither grown nor freed. */
struct buffer budget_input(const struct budget *budget, unsigned maker);

void budget_close(struct budget *budget);

/* Runs a text's blocks through two stages. Any number of threads read and prepare blocks at once;
 * the blocks are then delivered in order, one at a time, by whichever thread finds the next one
 * ready. Only a few are ever in between, so memory is bounded. After each delivery, output that is
 * due is written. If the text has a mate, the blocks of both are mixed, and both can be read at
 * once. */
#pragma once

#include "search/schedule/worker.h"

enum { MOST_INPUTS = 2 };

struct stages {
    /* Each gets the worker of the thread that it runs on. The first two may be NULL. join is called
     * once on each thread, before it prepares a block. */
    void (*join)(void *context, struct worker *worker);
    void (*prepare)(void *context, struct worker *worker, struct block *block);
    /* Returns false to stop reading. */
    bool (*deliver)(void *context, struct worker *worker, const struct block *block);
    void *context;

    /* For a text with a mate: the bytes of memory that one input has waiting for the other, or
     * SIZE_MAX if it is not to be read. Any thread may ask, even during a delivery. */
    size_t (*backlog)(void *context, size_t input);
};

/* Returns when the last block is delivered, or delivery has said stop. Unless may_share, no other
 * thread takes part. */
void pipeline_run(struct worker *owner, const struct text *text, const struct stages *stages,
                  bool may_share);

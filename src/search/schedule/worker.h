/* What one thread keeps from file to file, so that a small file allocates nothing. */
#pragma once

#include "base/thread_pool.h"
#include "search/searcher.h"

/* A text's head holds at least this much, unless the text is shorter or live. */
#define SHORTEST_HEAD (96 * KIB)

/* While other threads help with this worker's text, the one that is delivering a block uses the
 * output and the sink. Everything else is for the worker's own thread. */
struct worker {
    struct thread_pool *pool;
    struct searcher *searcher;
    void *state; /* the searcher's */
    struct file_output output;
    struct sink *sink;

    uint8_t *head;
    size_t head_capacity;
    struct block *spare_blocks;
};

/* The worker must not move afterwards. */
void worker_init(struct worker *worker, struct thread_pool *pool, struct searcher *searcher,
                 struct output_format *format, size_t block_size);
void worker_free(struct worker *worker);

/* Text that is made ahead of one reader. Threads claim chunks of the work one after another, and
 * each turns its chunk into pieces of text. The reader gets the pieces in order, and need not wait
 * for the rest of their chunk.
 *
 * Rather than wait, the reader makes a piece itself. Helpers from the pool make them when they are
 * free, one at a time, so any thread may go on with a chunk that another began. */
#pragma once

#include "base/bytes.h"
#include "base/thread_pool.h"

/* The job keeps memory for each number of a piece. The lowest numbers are used most. */
struct prefetch_piece {
    size_t number;
    struct bytes text; /* these three are for work to set */
    uint64_t offset;
    bool flawed;
    bool last; /* of the last chunk */
};

/* The job keeps a workspace for each of the queue's makers, which one thread at a time uses. */
struct prefetch_job {
    /* Gives a maker its next chunk, and returns whether another may follow. Called by one thread at
     * a time. NULL if all the work is one chunk; only then may `work` wait for anything. */
    bool (*claim)(void *context, unsigned maker);
    /* Makes the next piece of the maker's chunk, and returns whether another follows. */
    bool (*work)(void *context, unsigned maker, struct prefetch_piece *piece);
    void *context;
};

/* The earliest chunk always has this many pieces to itself, so that later ones cannot stall it. */
enum { PREFETCH_RESERVE = 2 };

/* Of a quick decoder such as gzip's, more threads than this would outrun the reader. */
enum { PREFETCH_QUICK_THREADS = 8 };

struct prefetch_queue;

/* `pieces` is the most that exist at once, and is above PREFETCH_RESERVE. Nothing is done until the
 * first is asked for. */
struct prefetch_queue *prefetch_queue_new(struct prefetch_job job, struct thread_pool *pool,
                                          unsigned makers, size_t pieces);

/* Gives the next piece, which is the reader's until the next call. Not after the last. */
const struct prefetch_piece *prefetch_queue_next(struct prefetch_queue *queue);

/* Waits for the calls in progress, then frees the queue. */
void prefetch_queue_free(struct prefetch_queue *queue);

/* Threads. Any thread may be the reader, one at a time; it alone calls this file's public
 * functions. `lock` guards the members after it, the makers and the lists of pieces, and is never
 * held during a call into the job. A piece belongs to the thread that makes it, then to its chunk,
 * then to the reader until the following call, then to the list of spares.
 *
 * Between calls: read <= claimed <= read + depth; each unfinished chunk in [read, claimed) has
 * exactly one maker; at most one thread is inside job.claim; and the chunks after the earliest hold
 * no more pieces than leaves it PREFETCH_RESERVE. */
#include "input/stream/prefetch_queue.h"

#include "base/alloc.h"

#include <assert.h>
#include <pthread.h>

/* Chunks under way beyond one for each maker, to ride out their uneven pace. */
enum { SPARE_CHUNKS = 2 };

struct link {
    struct prefetch_piece piece;
    struct link *next;
};

struct chunk {
    struct link *first; /* of the pieces that are made and not yet read */
    struct link **end;
    bool finished;
    bool last;
};

struct maker {
    struct chunk *chunk; /* or NULL */
    bool is_busy;
    bool was_used;
    pthread_t thread; /* the last to use it, in whose cache its workspace is */
};

struct prefetch_queue {
    struct shared_task task;
    struct prefetch_job job;
    struct thread_pool *pool;
    unsigned maker_count;
    struct maker *makers;
    struct link *links;
    struct link *lent;
    size_t depth;

    pthread_mutex_t lock;
    pthread_cond_t reader_may_go;
    struct chunk *chunks; /* number n is at n % depth */
    struct link *spares;  /* the latest first, since its memory is in the cache */
    size_t spare_count;
    uint64_t claimed; /* chunks */
    uint64_t read;
    bool claiming;
    bool all_claimed;
    bool stopping;
};

/* All the static functions but `help` are called with the lock held. */

static struct chunk *earliest(const struct prefetch_queue *queue) {
    return &queue->chunks[queue->read % queue->depth];
}

static bool can_step(const struct prefetch_queue *queue, const struct maker *maker) {
    if (maker->is_busy || queue->stopping) {
        return false;
    }
    return maker->chunk
               ? queue->spare_count > (maker->chunk == earliest(queue) ? 0 : PREFETCH_RESERVE)
               : !queue->all_claimed && !queue->claiming &&
                     queue->claimed - queue->read < queue->depth;
}

/* The reader first sees to the chunk that it waits for. Otherwise a thread keeps to its own maker,
 * and leaves another's chunk alone while it can start a new one. Returns NULL if none can step. */
static struct maker *choose_maker(const struct prefetch_queue *queue, bool is_reader) {
    struct maker *best = NULL;
    int best_rank = 0;
    for (struct maker *maker = queue->makers; maker < queue->makers + queue->maker_count; maker++) {
        const bool is_own = maker->was_used && pthread_equal(maker->thread, pthread_self());
        const int rank = is_reader && maker->chunk == earliest(queue) ? 4
                         : is_own                                     ? 3
                         : !maker->chunk                              ? 2
                                                                      : 1;
        if (rank > best_rank && can_step(queue, maker)) {
            best = maker;
            best_rank = rank;
        }
    }
    return best;
}

static void call_helpers(struct prefetch_queue *queue) {
    if (choose_maker(queue, false)) {
        thread_pool_share(queue->pool, &queue->task, (unsigned)max_size(queue->maker_count - 1, 1));
    }
}

/* Lets go of the lock meanwhile. */
static void claim(struct prefetch_queue *queue, struct maker *maker) {
    struct chunk *chunk = &queue->chunks[queue->claimed++ % queue->depth];
    *chunk = (struct chunk){.end = &chunk->first};
    maker->chunk = chunk;
    queue->claiming = true;
    pthread_mutex_unlock(&queue->lock);
    const bool more =
        queue->job.claim && queue->job.claim(queue->job.context, (unsigned)(maker - queue->makers));
    pthread_mutex_lock(&queue->lock);
    queue->claiming = false;
    queue->all_claimed = chunk->last = !more;
    call_helpers(queue);
}

/* Likewise. */
static void make_piece(struct prefetch_queue *queue, struct maker *maker) {
    struct chunk *chunk = maker->chunk;
    struct link *link = queue->spares;
    queue->spares = link->next;
    queue->spare_count--;
    pthread_mutex_unlock(&queue->lock);
    link->next = NULL;
    const bool more =
        queue->job.work(queue->job.context, (unsigned)(maker - queue->makers), &link->piece);
    pthread_mutex_lock(&queue->lock);
    assert(!chunk->finished);
    link->piece.last = chunk->last && !more;
    *chunk->end = link;
    chunk->end = &link->next;
    chunk->finished = !more;
    maker->chunk = more ? chunk : NULL;
}

/* Claims a chunk or makes a piece, and returns false if neither can be done now. */
static bool step(struct prefetch_queue *queue, bool is_reader) {
    struct maker *maker = choose_maker(queue, is_reader);
    if (!maker) {
        return false;
    }
    *maker = (struct maker){maker->chunk, true, true, pthread_self()};
    (maker->chunk ? make_piece : claim)(queue, maker);
    maker->is_busy = false;
    pthread_cond_signal(&queue->reader_may_go);
    return true;
}

static bool help(struct shared_task *task, void *state) {
    (void)state;
    struct prefetch_queue *queue = (struct prefetch_queue *)task;
    pthread_mutex_lock(&queue->lock);
    const bool stepped = step(queue, false);
    pthread_mutex_unlock(&queue->lock);
    return stepped;
}

static void add_spare(struct prefetch_queue *queue, struct link *link) {
    link->next = queue->spares;
    queue->spares = link;
    queue->spare_count++;
}

struct prefetch_queue *prefetch_queue_new(struct prefetch_job job, struct thread_pool *pool,
                                          unsigned makers, size_t pieces) {
    assert(pieces > PREFETCH_RESERVE);
    struct prefetch_queue *queue = xcalloc(1, sizeof *queue);
    queue->task = (struct shared_task){.help = help, .is_brief = job.claim != NULL};
    queue->job = job;
    queue->pool = pool;
    queue->maker_count = makers;
    queue->makers = xcalloc(makers, sizeof *queue->makers);
    queue->depth = (size_t)makers + SPARE_CHUNKS;
    queue->chunks = xcalloc(queue->depth, sizeof *queue->chunks);
    queue->links = xcalloc(pieces, sizeof *queue->links);
    for (size_t i = pieces; i-- > 0;) {
        queue->links[i].piece.number = i;
        add_spare(queue, &queue->links[i]);
    }
    pthread_mutex_init(&queue->lock, NULL);
    pthread_cond_init(&queue->reader_may_go, NULL);
    return queue;
}

const struct prefetch_piece *prefetch_queue_next(struct prefetch_queue *queue) {
    pthread_mutex_lock(&queue->lock);
    if (queue->lent) {
        assert(!queue->lent->piece.last);
        add_spare(queue, queue->lent);
        queue->read += earliest(queue)->finished && !earliest(queue)->first;
    }
    struct chunk *chunk = earliest(queue);
    while (!chunk->first) {
        if (queue->job.claim) {
            call_helpers(queue);
        }
        if (!step(queue, true)) {
            pthread_cond_wait(&queue->reader_may_go, &queue->lock);
        }
    }
    assert(queue->read < queue->claimed && queue->claimed - queue->read <= queue->depth);
    queue->lent = chunk->first;
    chunk->first = queue->lent->next;
    if (!chunk->first) {
        chunk->end = &chunk->first;
    }
    call_helpers(queue);
    pthread_mutex_unlock(&queue->lock);
    return &queue->lent->piece;
}

void prefetch_queue_free(struct prefetch_queue *queue) {
    pthread_mutex_lock(&queue->lock);
    queue->stopping = true;
    pthread_mutex_unlock(&queue->lock);
    thread_pool_withdraw(queue->pool, &queue->task);
    assert(!queue->claiming);
    pthread_cond_destroy(&queue->reader_may_go);
    pthread_mutex_destroy(&queue->lock);
    free(queue->links);
    free(queue->chunks);
    free(queue->makers);
    free(queue);
}

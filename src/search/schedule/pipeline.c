/* Threads: `lock` guards the counters, the flags, `spares` and `ready`. A block belongs to the
 * thread that claimed it until it is put in `ready`, and then to the one thread that has set
 * `delivering`. A text that must be read in order belongs to the thread that has set
 * `reading_alone`. Between calls, delivered <= claimed <= delivered + depth, so block n alone uses
 * ready[n % depth]. */
#include "search/schedule/pipeline.h"

#include "base/clock.h"

#include <assert.h>
#include <pthread.h>

/* Blocks between reading and delivery, per thread and at most. */
enum { DEPTH_PER_THREAD = 4, MOST_DEPTH = 64 };

/* A file gets one helper for every this many blocks; fewer would not pay for its start. */
enum { BLOCKS_PER_HELPER = 4 };

/* Each block under way costs fresh memory, so one more is allowed per this many delivered. */
enum { BLOCKS_PER_DEPTH = 64 };

/* A text of unknown size gets helpers once preparing it has taken this many seconds more than
 * reading it: they cannot speed up the reading of a stream. */
#define WORTH_SHARING 0.002

struct pipeline {
    struct shared_task task;
    const struct text *text;
    const struct stages *stages;
    const struct block_kind *kind;
    struct file_output *output;
    struct thread_pool *pool;
    size_t depth;

    pthread_mutex_t lock;
    pthread_cond_t changed;
    uint64_t claimed; /* blocks; `delivered` counts likewise */
    uint64_t delivered;
    uint64_t next_offset;
    bool reading_alone;
    bool delivering;
    bool exhausted; /* there is no block left to claim */
    bool stopped;   /* nor to deliver */
    struct block *spares;
    struct block *ready[MOST_DEPTH];
};

static bool is_full(const struct pipeline *pipeline) {
    const uint64_t allowed =
        pipeline->depth / DEPTH_PER_THREAD + pipeline->delivered / BLOCKS_PER_DEPTH;
    const uint64_t under_way = pipeline->claimed - pipeline->delivered;
    return under_way >= pipeline->depth || under_way > allowed;
}

static bool must_wait(const struct pipeline *pipeline) {
    return !pipeline->exhausted && (pipeline->reading_alone || is_full(pipeline));
}

/* With the lock held, which it lets go of. The thread that is reading may be waiting for a decoder,
 * and then this one can help with that. */
static bool help_reader(struct pipeline *pipeline) {
    if (!pipeline->reading_alone || pipeline->text->live) {
        return false;
    }
    pthread_mutex_unlock(&pipeline->lock);
    const bool helped = thread_pool_help_briefly(pipeline->pool);
    pthread_mutex_lock(&pipeline->lock);
    return helped;
}

/* With the lock held. Returns NULL when there is no more to do. */
static struct block *claim(struct pipeline *pipeline, uint64_t *number) {
    while (must_wait(pipeline)) {
        if (!help_reader(pipeline) && must_wait(pipeline)) {
            pthread_cond_wait(&pipeline->changed, &pipeline->lock);
        }
    }
    if (pipeline->exhausted) {
        return NULL;
    }
    struct block *block = block_take(&pipeline->spares, pipeline->kind);
    *number = pipeline->claimed++;
    block->offset = pipeline->next_offset;
    pipeline->next_offset += text_block_length(pipeline->text, block->offset);
    pipeline->reading_alone = text_is_sequential(pipeline->text, block->offset);
    return block;
}

static void read_block(struct pipeline *pipeline, struct block *block) {
    text_read_block(pipeline->text, block);
    if (!text_is_sequential(pipeline->text, block->offset) && !block->last) {
        return;
    }
    pthread_mutex_lock(&pipeline->lock);
    pipeline->reading_alone = false;
    pipeline->next_offset = block->offset + block->length;
    pipeline->exhausted |= block->last;
    pthread_cond_broadcast(&pipeline->changed);
    pthread_mutex_unlock(&pipeline->lock);
}

/* With the lock held, which it lets go of for each delivery. */
static void deliver_ready(struct pipeline *pipeline, struct worker *worker) {
    if (pipeline->delivering) {
        return;
    }
    pipeline->delivering = true;
    for (struct block *block; (block = pipeline->ready[pipeline->delivered % pipeline->depth]);) {
        pipeline->ready[pipeline->delivered % pipeline->depth] = NULL;
        /* A file that is growing may yield blocks after the one that saw its end. */
        if (!pipeline->stopped) {
            pthread_mutex_unlock(&pipeline->lock);
            const bool more = pipeline->stages->deliver(pipeline->stages->context, worker, block);
            file_output_show(pipeline->output, pipeline->text->live);
            pthread_mutex_lock(&pipeline->lock);
            pipeline->stopped = !more || block->last;
            pipeline->exhausted |= pipeline->stopped;
        }
        block_give(&pipeline->spares, block);
        pipeline->delivered++;
        pthread_cond_broadcast(&pipeline->changed);
    }
    pipeline->delivering = false;
}

/* Takes blocks until there are none, and returns true. If `timed`, returns false as soon as the
 * text proves worth sharing. */
static bool work(struct pipeline *pipeline, struct worker *worker, bool timed) {
    double excess = 0;
    uint64_t number;
    pthread_mutex_lock(&pipeline->lock);
    for (struct block *block; excess < WORTH_SHARING && (block = claim(pipeline, &number));) {
        pthread_mutex_unlock(&pipeline->lock);
        const double start = timed ? clock_seconds() : 0;
        read_block(pipeline, block);
        const double read = timed ? clock_seconds() : 0;
        if (pipeline->stages->prepare) {
            pipeline->stages->prepare(pipeline->stages->context, worker, block);
        }
        excess += timed ? clock_seconds() - read - (read - start) : 0;

        pthread_mutex_lock(&pipeline->lock);
        assert(number - pipeline->delivered < pipeline->depth &&
               !pipeline->ready[number % pipeline->depth]);
        pipeline->ready[number % pipeline->depth] = block;
        deliver_ready(pipeline, worker);
    }
    const bool finished = pipeline->exhausted;
    pthread_mutex_unlock(&pipeline->lock);
    return finished;
}

static void join(const struct pipeline *pipeline, struct worker *worker) {
    if (pipeline->stages->join) {
        pipeline->stages->join(pipeline->stages->context, worker);
    }
}

static bool help(struct shared_task *task, void *worker) {
    struct pipeline *pipeline = (struct pipeline *)task;
    join(pipeline, worker);
    return !work(pipeline, worker, false);
}

/* A large file gets its helpers at once. Any other text starts alone, and is timed. */
static void run(struct pipeline *pipeline, struct worker *owner, bool may_share) {
    const struct text *text = pipeline->text;
    const unsigned most = thread_pool_size(owner->pool) - 1;
    const uint64_t useful = text->file ? text->size / text->block_size / BLOCKS_PER_HELPER : 0;
    may_share &= most > 0;
    if (!may_share || useful == 0) {
        join(pipeline, owner);
        if (work(pipeline, owner, may_share && !text->head_is_all)) {
            return;
        }
    }

    thread_pool_share(owner->pool, &pipeline->task,
                      useful > 0 && useful < most ? (unsigned)useful : most);
    if (useful > 0) {
        join(pipeline, owner);
    }
    work(pipeline, owner, false);
    thread_pool_withdraw(owner->pool, &pipeline->task);
}

void pipeline_run(struct worker *owner, const struct text *text, const struct stages *stages,
                  bool may_share) {
    const struct block_kind *kind = &owner->searcher->blocks;
    struct pipeline pipeline = {
        .task = {.help = help},
        .text = text,
        .stages = stages,
        .kind = kind,
        .output = &owner->output,
        .pool = owner->pool,
        .depth = min_size((size_t)DEPTH_PER_THREAD * thread_pool_size(owner->pool), MOST_DEPTH),
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .changed = PTHREAD_COND_INITIALIZER,
        .spares = owner->spare_blocks,
    };
    run(&pipeline, owner, may_share);
    assert(pipeline.delivered == pipeline.claimed && !pipeline.delivering);

    /* Fresh memory costs page faults, so the owner keeps its share for the next text. */
    owner->spare_blocks = NULL;
    for (size_t kept = 0; kept < DEPTH_PER_THREAD && pipeline.spares; kept++) {
        block_give(&owner->spare_blocks, block_take(&pipeline.spares, kind));
    }
    blocks_free(pipeline.spares, kind);
    pthread_mutex_destroy(&pipeline.lock);
    pthread_cond_destroy(&pipeline.changed);
}

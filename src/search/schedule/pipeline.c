/* Threads: `lock` guards the counters, the flags, `spares` and `ready`. A block belongs to the
 * thread that claimed it until it is put in `ready`, and then to the one thread that has set
 * `delivering`. A text that must be read in order belongs to the thread that has set
 * its `reading_alone`. Between calls, delivered <= claimed <= delivered + depth, so block n alone
 * uses ready[n % depth]. */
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

/* An input with this much waiting for the other is not read. */
#define MOST_BACKLOG (4 * MIB)

struct input {
    const struct text *text; /* or NULL */
    uint64_t next_offset;
    bool reading_alone;
    bool exhausted; /* it has no block left to claim */
    bool stopped;   /* nor to deliver */
};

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
    struct input inputs[MOST_INPUTS];
    bool delivering;
    struct block *spares;
    struct block *ready[MOST_DEPTH];
};

static bool is_full(const struct pipeline *pipeline) {
    const uint64_t allowed =
        pipeline->depth / DEPTH_PER_THREAD + pipeline->delivered / BLOCKS_PER_DEPTH;
    const uint64_t under_way = pipeline->claimed - pipeline->delivered;
    return under_way >= pipeline->depth || under_way > allowed;
}

static bool is_exhausted(const struct pipeline *pipeline) {
    return pipeline->inputs[0].exhausted && pipeline->inputs[1].exhausted;
}

/* The input to read now, which is the one that is further behind; or NULL. */
static struct input *next_input(struct pipeline *pipeline) {
    const struct stages *stages = pipeline->stages;
    struct input *best = NULL;
    size_t least = MOST_BACKLOG;
    for (size_t i = 0; i < MOST_INPUTS && !is_full(pipeline); i++) {
        struct input *input = &pipeline->inputs[i];
        if (input->exhausted || input->reading_alone) {
            continue;
        }
        const size_t backlog = pipeline->text->mate ? stages->backlog(stages->context, i) : 0;
        if (backlog < least ||
            (best && backlog == least && input->next_offset < best->next_offset)) {
            best = input;
            least = backlog;
        }
    }
    return best;
}

/* With the lock held, which it lets go of. The thread that is reading may be waiting for a decoder,
 * and then this one can help with that. */
static bool help_reader(struct pipeline *pipeline) {
    if (!(pipeline->inputs[0].reading_alone || pipeline->inputs[1].reading_alone) ||
        is_live(pipeline->text)) {
        return false;
    }
    pthread_mutex_unlock(&pipeline->lock);
    const bool helped = thread_pool_help_briefly(pipeline->pool);
    pthread_mutex_lock(&pipeline->lock);
    return helped;
}

/* With the lock held. Returns NULL when there is no more to do. */
static struct block *claim(struct pipeline *pipeline, uint64_t *number) {
    struct input *input;
    while (!(input = next_input(pipeline))) {
        if (is_exhausted(pipeline)) {
            return NULL;
        }
        if (!help_reader(pipeline) && !next_input(pipeline) && !is_exhausted(pipeline)) {
            pthread_cond_wait(&pipeline->changed, &pipeline->lock);
        }
    }
    struct block *block = block_take(&pipeline->spares, pipeline->kind);
    *number = pipeline->claimed++;
    block->input = (size_t)(input - pipeline->inputs);
    block->offset = input->next_offset;
    input->next_offset += text_block_length(input->text, block->offset);
    input->reading_alone = text_is_sequential(input->text, block->offset);
    return block;
}

static void read_block(struct pipeline *pipeline, struct block *block) {
    struct input *input = &pipeline->inputs[block->input];
    text_read_block(input->text, block);
    if (!text_is_sequential(input->text, block->offset) && !block->last) {
        return;
    }
    pthread_mutex_lock(&pipeline->lock);
    input->reading_alone = false;
    input->next_offset = block->offset + block->length;
    input->exhausted |= block->last;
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
        if (!pipeline->inputs[block->input].stopped) {
            pthread_mutex_unlock(&pipeline->lock);
            const bool more = pipeline->stages->deliver(pipeline->stages->context, worker, block);
            file_output_show(pipeline->output, is_live(pipeline->text));
            pthread_mutex_lock(&pipeline->lock);
            for (size_t i = 0; i < MOST_INPUTS; i++) {
                struct input *input = &pipeline->inputs[i];
                input->stopped |= !more || (block->last && block->input == i);
                input->exhausted |= input->stopped;
            }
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
    const bool finished = is_exhausted(pipeline);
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

/* A large file or a pair gets its helpers at once. Any other text starts alone, and is timed. */
static void run(struct pipeline *pipeline, struct worker *owner, bool may_share) {
    const struct text *text = pipeline->text;
    const unsigned most = thread_pool_size(owner->pool) - 1;
    const uint64_t useful = text->mate && !text->head_is_all ? most
                            : text->file ? text->size / text->block_size / BLOCKS_PER_HELPER
                                         : 0;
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
        .inputs = {{.text = text}, {.text = text->mate, .exhausted = !text->mate}},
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

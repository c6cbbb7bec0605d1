/* A splitter cuts the file into blocks, and the threads of a prefetch queue decode chunks of them.
 * That goes on only while all is flawless. Then an ordinary decoder takes over at the last boundary
 * between streams, and the text that was already given is dropped. So it alone finds and words
 * damage, as it would have with one thread. A sound file leaves it nothing to decode twice.
 *
 * Threads. The splitter belongs to whichever thread is inside claim, and each workspace to the
 * thread that uses its maker. The budget, the chunk size and the splitter's kind never change. All
 * else is the reader's, the file included: the splitter reads a clone of it. */
#include "input/parallel/parallel_decoder.h"

#include "base/alloc.h"
#include "input/codec/decoder.h"
#include "input/parallel/budget.h"
#include "input/parallel/chunk_decoder.h"
#include "input/parallel/read_ahead.h"
#include "input/stream/prefetch_queue.h"

#include <assert.h>

/* A third of a millisecond's work for the fastest decoder, against microseconds for a hand-over. */
#define CHUNK_SIZE (512 * KIB)

/* Files that hold less than a chunk even at this ratio are not looked at. */
enum { BEST_PACKING = 16 };

/* The offset of a piece that is not known to start at a boundary between streams. */
#define NO_BOUNDARY UINT64_MAX

struct workspace {
    struct chunk_decoder decoder;
    uint64_t offset; /* for the next piece */
};

struct parallel_decoder {
    struct source source;
    struct source *file;
    enum format format;
    struct thread_pool *pool;
    struct memory_account *memory;
    struct budget budget;
    size_t chunk_size;

    /* Until the ordinary decoder takes over. */
    struct splitter *splitter;
    struct workspace *workspaces;
    struct prefetch_queue *queue;
    uint64_t boundary; /* between streams, in the file */
    uint64_t given;    /* text since then */

    struct source *ordinary;
};

/* The last chunk is empty. */
static bool claim(void *context, unsigned maker) {
    const struct parallel_decoder *parallel = context;
    assert(maker < parallel->budget.threads);
    struct splitter *splitter = parallel->splitter;
    struct workspace *own = &parallel->workspaces[maker];
    own->offset = splitter->inside_stream ? NO_BOUNDARY : splitter->stream_end;
    struct buffer chunk = budget_input(&parallel->budget, maker);
    for (uint64_t text_size = 0;
         splitter->has_next && text_size < parallel->chunk_size &&
         CHUNK_PREFIX + splitter->next.size + SPLITTER_FRAMING <= chunk.capacity - chunk.length;) {
        text_size += splitter->next.text_size;
        const size_t start = chunk_begin_stream(&chunk);
        splitter_take(splitter, &chunk);
        chunk_end_stream(&chunk, start);
    }
    chunk_decoder_load(&own->decoder, buffer_bytes(&chunk));
    return chunk.length > 0;
}

static bool work(void *context, unsigned maker, struct prefetch_piece *piece) {
    const struct parallel_decoder *parallel = context;
    struct workspace *own = &parallel->workspaces[maker];
    uint8_t *room = budget_piece(&parallel->budget, piece->number);
    piece->text =
        (struct bytes){room, chunk_decoder_read(&own->decoder, room, parallel->budget.piece)};
    const bool done = chunk_decoder_is_done(&own->decoder);
    piece->flawed = own->decoder.flawed || (!done && parallel->splitter->kind->may_misjudge);
    piece->offset = own->offset;
    own->offset = NO_BOUNDARY;
    return !done;
}

/* Returns nothing once the ordinary decoder must take over. */
static struct bytes next_blocks(struct parallel_decoder *parallel) {
    for (;;) {
        const struct prefetch_piece *piece = prefetch_queue_next(parallel->queue);
        if (piece->offset != NO_BOUNDARY) {
            parallel->boundary = piece->offset;
            parallel->given = 0;
        }
        if (piece->last || piece->flawed) {
            return (struct bytes){0};
        }
        if (piece->text.length > 0) {
            parallel->given += piece->text.length;
            return piece->text;
        }
    }
}

static void stop_splitting(struct parallel_decoder *parallel) {
    prefetch_queue_free(parallel->queue);
    for (unsigned i = 0; i < parallel->budget.threads; i++) {
        chunk_decoder_free(&parallel->workspaces[i].decoder);
    }
    free(parallel->workspaces);
    budget_close(&parallel->budget);
    splitter_free(parallel->splitter);
}

static void start_ordinary(struct parallel_decoder *parallel) {
    struct source *file = parallel->file;
    const bool from_start = parallel->boundary == source_tell(file);
    source_seek(file, parallel->boundary);
    struct source *decoder =
        from_start ? decoder_open(file, parallel->format, parallel->memory)
                   : decoder_resume(file, parallel->splitter->kind->format, parallel->memory);
    stop_splitting(parallel);
    for (size_t count = 1; parallel->given > 0 && count > 0; parallel->given -= count) {
        count = source_take(decoder, parallel->given).length;
    }
    parallel->ordinary = read_ahead_open(file, decoder, parallel->pool);
}

static struct bytes lend(struct source *source) {
    struct parallel_decoder *parallel = (struct parallel_decoder *)source;
    if (!parallel->ordinary) {
        const struct bytes text = next_blocks(parallel);
        if (text.length > 0) {
            return text;
        }
        start_ordinary(parallel);
    }
    const struct bytes text = source_take(parallel->ordinary, UINT64_MAX);
    if (text.length == 0) {
        fault_follow(&source->fault, &parallel->ordinary->fault);
    }
    return text;
}

static void release(struct source *source) {
    struct parallel_decoder *parallel = (struct parallel_decoder *)source;
    if (parallel->ordinary) {
        source_free(parallel->ordinary);
    } else {
        stop_splitting(parallel);
    }
}

/* Threads gain nothing if the first block is nearly all of the file, or if a quick decoder would be
 * done before they had started. */
static bool repays_splitting(const struct splitter *splitter, uint64_t size, size_t chunk_size) {
    return splitter->next.size < size - size / 8 &&
           (!splitter->kind->is_quick || size >= chunk_size / 2);
}

/* Takes over the splitter, unless it returns NULL. */
static struct source *open_split(struct source *file, enum format format, struct splitter *splitter,
                                 struct thread_pool *pool, struct memory_account *memory,
                                 size_t chunk_size) {
    static const struct source_kind kind = {.lend = lend, .release = release};
    const char *failure;
    const struct codec *codec = codec_for(splitter->kind->format, &failure);
    struct budget budget;
    if (!codec || !budget_open(&budget, splitter, chunk_size, thread_pool_size(pool), memory)) {
        return NULL;
    }
    struct parallel_decoder *parallel = source_new(sizeof *parallel, &kind);
    parallel->file = file;
    parallel->format = format;
    parallel->pool = pool;
    parallel->memory = memory;
    parallel->budget = budget;
    parallel->chunk_size = chunk_size;
    parallel->splitter = splitter;
    parallel->workspaces = xcalloc(budget.threads, sizeof *parallel->workspaces);
    for (unsigned i = 0; i < budget.threads; i++) {
        parallel->workspaces[i].decoder =
            (struct chunk_decoder){.codec = codec, .account.limit = budget.window};
    }
    parallel->queue = prefetch_queue_new((struct prefetch_job){claim, work, parallel}, pool,
                                         budget.threads, budget.pieces);
    return &parallel->source;
}

struct source *parallel_decoder_open_chunked(struct source *file, enum format format,
                                             struct thread_pool *pool,
                                             struct memory_account *memory, size_t chunk_size) {
    const uint64_t size = file->size > source_tell(file) ? file->size - source_tell(file) : 0;
    struct splitter *splitter =
        file->seekable && size >= chunk_size / BEST_PACKING ? splitter_open(file, format) : NULL;
    if (splitter) {
        struct source *split = repays_splitting(splitter, size, chunk_size)
                                   ? open_split(file, format, splitter, pool, memory, chunk_size)
                                   : NULL;
        if (split) {
            return split;
        }
        splitter_free(splitter);
    }
    return read_ahead_open(file, decoder_open(file, format, memory), pool);
}

struct source *parallel_decoder_open(struct source *file, enum format format,
                                     struct thread_pool *pool, struct memory_account *memory) {
    return parallel_decoder_open_chunked(file, format, pool, memory, CHUNK_SIZE);
}

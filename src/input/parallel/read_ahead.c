/* Threads. Until the queue exists, the reader runs the decoder. From then on the decoder and the
 * file belong to whichever thread is inside work, and the reader looks at the decoder's fault only
 * after the last piece. */
#include "input/parallel/read_ahead.h"

#include "base/clock.h"
#include "input/stream/file_source.h"
#include "input/stream/prefetch_queue.h"

#include <assert.h>

/* Text decoded on the reader's own thread first. A shorter file would not repay another. */
#define WARM_UP (1 * MIB)

/* Passing text between cores slows the decoder by about a tenth, so a thread pays only when the
 * reader needs more than this share of the decoder's time. */
#define WORTH_OVERLAPPING 0.15

/* Seconds beyond that share which tell a trend from a hiccup. */
#define CLEAR_LEAD 0.003

/* Half a millisecond's work for the fastest decoder, against microseconds for a hand-over. */
#define PIECE_SIZE (1 * MIB)

/* The decoder's, the reader's, and two to ride out their uneven pace. */
enum { PIECES = 4 };

struct read_ahead {
    struct source source;
    struct source *file;
    struct source *decoder;
    struct thread_pool *pool;
    struct buffer pieces[PIECES];
    struct prefetch_queue *queue; /* or NULL */
    double lent_at;               /* on the clock */
    double reader_lead;           /* seconds that the reader has taken beyond its share */
};

static bool work(void *context, unsigned maker, struct prefetch_piece *piece) {
    (void)maker;
    struct read_ahead *ahead = context;
    struct source *decoder = ahead->decoder;
    struct buffer *text = &ahead->pieces[piece->number];
    text->length = 0;
    uint8_t *room = buffer_reserve(text, PIECE_SIZE);
    size_t count;
    do {
        count = source_read(decoder, room + text->length, PIECE_SIZE - text->length);
        text->length += count;
    } while (count > 0 && !decoder->live && text->length < PIECE_SIZE / 2);
    piece->text = buffer_bytes(text);
    return text->length > 0;
}

/* The time that a pipe takes says nothing about its decoder. */
static bool repays_thread(const struct read_ahead *ahead) {
    return ahead->decoder->produced >= WARM_UP &&
           (ahead->file->live || ahead->reader_lead > CLEAR_LEAD);
}

static struct bytes decode_here(struct read_ahead *ahead) {
    const double start = clock_seconds();
    const struct bytes text = source_take(ahead->decoder, UINT64_MAX);
    const double end = clock_seconds();
    if (ahead->decoder->produced > WARM_UP) {
        ahead->reader_lead += start - ahead->lent_at - WORTH_OVERLAPPING * (end - start);
    }
    ahead->lent_at = end;
    return text;
}

static struct bytes lend(struct source *source) {
    struct read_ahead *ahead = (struct read_ahead *)source;
    if (!ahead->queue && repays_thread(ahead) && file_source_allow_interrupt(ahead->file)) {
        ahead->queue =
            prefetch_queue_new((struct prefetch_job){NULL, work, ahead}, ahead->pool, 1, PIECES);
    }
    const struct bytes text =
        ahead->queue ? prefetch_queue_next(ahead->queue)->text : decode_here(ahead);
    if (text.length == 0) {
        assert(ahead->decoder->ended);
        fault_follow(&source->fault, &ahead->decoder->fault);
    }
    return text;
}

static void release(struct source *source) {
    struct read_ahead *ahead = (struct read_ahead *)source;
    if (ahead->queue) {
        file_source_interrupt(ahead->file);
        prefetch_queue_free(ahead->queue);
    }
    for (size_t i = 0; i < PIECES; i++) {
        buffer_free(&ahead->pieces[i]);
    }
    source_free(ahead->decoder);
}

struct source *read_ahead_open(struct source *file, struct source *decoder,
                               struct thread_pool *pool) {
    static const struct source_kind kind = {.lend = lend, .release = release};
    struct read_ahead *ahead = source_new(sizeof *ahead, &kind);
    ahead->file = file;
    ahead->decoder = decoder;
    ahead->pool = pool;
    ahead->source.live = file->live;
    return &ahead->source;
}

#include "input/ahead.h"

#include "base/clock.h"
#include "input/bgzf.h"
#include "input/decoder.h"
#include "input/file_source.h"
#include "input/relay.h"

/* Text decoded on the reader's own thread first. A shorter file would not repay another. */
#define WARM_UP (1 * MIB)

/* Passing text between cores slows the decoder by about a tenth, so a thread pays only when the
 * reader needs more than this share of the decoder's time. */
#define WORTH_OVERLAPPING 0.15

/* Seconds beyond that share which tell a trend from a hiccup. */
#define CLEAR_LEAD 0.003

/* Half a millisecond's work for the fastest decoder, against microseconds for a hand-over. */
#define PARCEL_SIZE (1 * MIB)

enum stage {
    STAGE_BLOCKS, /* several threads decode bgzip blocks, for as long as those are flawless */
    STAGE_WARM_UP,
    STAGE_AHEAD, /* one thread runs the decoder */
    STAGE_ALONE, /* no thread could start */
};

struct ahead {
    struct source source;
    struct source *file;
    struct source *decoder;
    enum stage stage;
    struct relay *relay;
    double lent_at;     /* on the clock */
    double reader_lead; /* seconds that the reader has taken beyond its share */
};

static void claim_decoded(void *context, struct parcel *parcel) {
    struct source *decoder = context;
    struct buffer *output = &parcel->output;
    output->length = 0;
    uint8_t *room = buffer_reserve(output, PARCEL_SIZE);
    size_t count;
    do {
        count = source_read(decoder, room + output->length, PARCEL_SIZE - output->length);
        output->length += count;
    } while (count > 0 && !decoder->live && output->length < PARCEL_SIZE / 2);
    parcel->last = output->length == 0;
}

static void stop_relay(struct ahead *ahead) {
    relay_stop(ahead->relay);
    ahead->relay = NULL;
}

/* Returns nothing once the ordinary decoder must take over. That starts again at the first doubtful
 * parcel, and so finds and words any damage as it would have alone. */
static struct bytes next_blocks(struct ahead *ahead) {
    const struct parcel *parcel;
    do {
        parcel = relay_next(ahead->relay);
    } while (!parcel->last && parcel->output.length == 0);
    if (!parcel->last) {
        return buffer_bytes(&parcel->output);
    }
    const uint64_t offset = parcel->offset;
    stop_relay(ahead);
    source_seek(ahead->file, offset);
    ahead->stage = STAGE_WARM_UP;
    return (struct bytes){0};
}

static void start_decoding_ahead(struct ahead *ahead) {
    if (file_source_allow_interrupt(ahead->file)) {
        ahead->relay = relay_start((struct relay_job){claim_decoded, NULL, ahead->decoder}, 1);
    }
    ahead->stage = ahead->relay ? STAGE_AHEAD : STAGE_ALONE;
}

/* The time that a pipe takes says nothing about its decoder. */
static bool repays_thread(const struct ahead *ahead) {
    return ahead->decoder->produced >= WARM_UP &&
           (ahead->file->live || ahead->reader_lead > CLEAR_LEAD);
}

static struct bytes decode_here(struct ahead *ahead) {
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
    struct ahead *ahead = (struct ahead *)source;
    if (ahead->stage == STAGE_BLOCKS) {
        const struct bytes text = next_blocks(ahead);
        if (text.length > 0) {
            return text;
        }
    }
    if (ahead->stage == STAGE_WARM_UP && repays_thread(ahead)) {
        start_decoding_ahead(ahead);
    }
    const struct bytes text = ahead->stage == STAGE_AHEAD
                                  ? buffer_bytes(&relay_next(ahead->relay)->output)
                                  : decode_here(ahead);
    if (text.length == 0) {
        fault_follow(&source->fault, &ahead->decoder->fault);
    }
    return text;
}

static void release(struct source *source) {
    struct ahead *ahead = (struct ahead *)source;
    if (ahead->relay) {
        file_source_interrupt(ahead->file);
        stop_relay(ahead);
    }
    source_free(ahead->decoder);
}

struct source *ahead_open(struct source *file, enum format format,
                          const struct unwrap_options *options) {
    static const struct source_kind kind = {.lend = lend, .release = release};
    struct ahead *ahead = source_new(sizeof *ahead, &kind);
    ahead->file = file;
    ahead->decoder = decoder_open(file, format, options->max_decoder_memory);
    ahead->source.live = file->live;
    if (bgzf_is_worthwhile(file)) {
        ahead->relay = relay_start(bgzf_job(file), options->threads);
    }
    ahead->stage = ahead->relay ? STAGE_BLOCKS : STAGE_WARM_UP;
    return &ahead->source;
}

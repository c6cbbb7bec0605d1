#include "input/codec/decoder.h"

#include "input/codec/codec.h"
#include "input/parallel/bgzf.h"
#include "input/stream/fields.h"

#include <inttypes.h>
#include <stdlib.h>

enum phase { PHASE_STARTING, PHASE_DECODING, PHASE_BETWEEN_STREAMS, PHASE_DONE };

struct decoder {
    struct source source;
    struct source *input;
    struct memory_claim memory;
    enum phase phase;
    enum format format;
    const char *label; /* the format, as messages name it */
    const struct codec *codec;
    void *state;
    bool expects_more; /* streams after this one */
};

static void fail(struct decoder *decoder, const char *cause) {
    source_blame(decoder->input, &decoder->source.fault);
    fault_raise(&decoder->source.fault, SEVERITY_ERROR, "%s: %s", decoder->label, cause);
    decoder->phase = PHASE_DONE;
}

static void apply_result(struct decoder *decoder, enum codec_result result) {
    static const char *const causes[] = {
        [CODEC_CORRUPT] = "corrupt data",
        [CODEC_BAD_CHECKSUM] = CAUSE_BAD_CHECKSUM,
        [CODEC_UNSUPPORTED] = "needs a dictionary or a feature that kgrep lacks",
        [CODEC_NO_MEMORY] = "not enough memory to decode",
        [CODEC_OVER_LIMIT] = CAUSE_OVER_LIMIT,
    };
    if (result == CODEC_MORE) {
        decoder->phase = PHASE_DECODING;
    } else if (result == CODEC_END) {
        decoder->phase = PHASE_BETWEEN_STREAMS;
    } else {
        fail(decoder, causes[result]);
    }
}

static void start_stream(struct decoder *decoder) {
    const char *failure;
    const struct codec *codec = codec_for(decoder->format, &failure);
    if (!codec) {
        fail(decoder, failure);
        return;
    }
    decoder->expects_more = decoder->format == FORMAT_GZIP && bgzf_expects_more(decoder->input);
    if (codec != decoder->codec) {
        codec_free_state(decoder->codec, decoder->state);
        claim_release(&decoder->memory);
        decoder->codec = codec;
        decoder->state = calloc(1, codec->state_size);
    }
    apply_result(decoder,
                 decoder->state ? codec->start(decoder->state, &decoder->memory) : CODEC_NO_MEMORY);
}

static void find_next_stream(struct decoder *decoder) {
    struct source *input = decoder->input;
    if (source_peek(input, 1).length == 0) {
        /* Only a warning: it is still valid gzip, and early versions of bgzip wrote no mark. */
        if (decoder->expects_more) {
            fault_raise(&decoder->source.fault, SEVERITY_WARNING, "bgzip: " CAUSE_NO_END_MARK);
        }
        decoder->phase = PHASE_DONE;
        return;
    }
    if (source_drop_padding(input)) {
        return;
    }
    enum format format = FORMAT_UNDECIDED;
    for (size_t wanted = input->live ? 1 : SNIFF_COMPRESSED_SIZE; format == FORMAT_UNDECIDED;) {
        const struct bytes head = first_bytes(source_peek(input, wanted), SNIFF_COMPRESSED_SIZE);
        format =
            sniff_signature(head, head.length >= wanted && head.length < SNIFF_COMPRESSED_SIZE);
        wanted = head.length + 1;
    }
    if (format_is_compressed(format)) {
        decoder->format = format;
        decoder->label = format_name(format);
        decoder->phase = PHASE_STARTING;
    } else {
        fault_raise(&decoder->source.fault, SEVERITY_WARNING,
                    "%s: trailing garbage ignored, from byte %" PRIu64, decoder->label,
                    source_tell(input));
        decoder->phase = PHASE_DONE;
    }
}

/* Runs the codec on the input at hand. Returns false if it needs more. */
static bool step(struct decoder *decoder, struct codec_io *io) {
    const struct bytes offered = first_bytes(source_peek(decoder->input, 0), CODEC_MAX_STEP);
    const size_t room = io->room;
    io->input = offered;
    enum codec_result result = decoder->codec->step(decoder->state, io);
    source_consume(decoder->input, offered.length - io->input.length);
    if (result == CODEC_MORE && io->room == room && io->input.length == offered.length) {
        if (offered.length < CODEC_MAX_STEP) {
            return false;
        }
        result = CODEC_CORRUPT; /* rather than spin */
    }
    apply_result(decoder, result);
    return true;
}

static void await_input(struct decoder *decoder) {
    const size_t unused = decoder->input->pending.length;
    if (source_peek(decoder->input, unused + 1).length > unused) {
        return;
    }
    if (unused == 0 && decoder->codec->may_end && decoder->codec->may_end(decoder->state)) {
        decoder->phase = PHASE_DONE;
    } else {
        source_consume(decoder->input, unused);
        fail(decoder, CAUSE_TRUNCATED);
    }
}

/* Once there is output, it is delivered before anything that might wait for input. */
static size_t fill(struct source *source, uint8_t *into, size_t capacity) {
    struct decoder *decoder = (struct decoder *)source;
    struct codec_io io = {.room = min_size(capacity, CODEC_MAX_STEP)};
    io.output = into;
    while (io.room > 0 && decoder->phase != PHASE_DONE) {
        const bool may_wait = io.output == into;
        if (decoder->phase == PHASE_STARTING) {
            start_stream(decoder);
        } else if (decoder->phase == PHASE_BETWEEN_STREAMS) {
            if (!may_wait && decoder->input->pending.length < SNIFF_COMPRESSED_SIZE) {
                break;
            }
            find_next_stream(decoder);
        } else if (!step(decoder, &io)) {
            if (!may_wait) {
                break;
            }
            await_input(decoder);
        }
    }
    return (size_t)(io.output - into);
}

static void release(struct source *source) {
    struct decoder *decoder = (struct decoder *)source;
    codec_free_state(decoder->codec, decoder->state);
    claim_release(&decoder->memory);
}

struct source *decoder_open(struct source *input, enum format format,
                            struct memory_account *memory) {
    static const struct source_kind kind = {.fill = fill, .release = release};
    struct decoder *decoder = source_new(sizeof *decoder, &kind);
    decoder->input = input;
    decoder->format = format;
    decoder->label = format_name(format);
    decoder->memory.account = memory;
    decoder->source.live = input->live;
    return &decoder->source;
}

struct source *decoder_resume(struct source *input, enum format format,
                              struct memory_account *memory) {
    struct source *source = decoder_open(input, format, memory);
    ((struct decoder *)source)->phase = PHASE_BETWEEN_STREAMS;
    return source;
}

void decoder_restart(struct source *source, enum format format, const char *label) {
    struct decoder *decoder = (struct decoder *)source;
    source_rewind(source);
    decoder->phase = PHASE_STARTING;
    decoder->format = format;
    decoder->label = label;
}

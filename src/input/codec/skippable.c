/* The frames in which zstd and lz4 keep data that is not text: a signature, a size, the data. */
#include "input/codec/codec.h"

#include "input/stream/fields.h"

enum { SIZE_AT = 4, HEADER = 8 };

struct state {
    uint8_t header[HEADER];
    size_t header_length;
    uint32_t skipped;
};

static enum codec_result start(void *state, struct memory_claim *memory) {
    (void)memory;
    *(struct state *)state = (struct state){0};
    return CODEC_MORE;
}

static enum codec_result step(void *opaque, struct codec_io *io) {
    struct state *state = opaque;
    for (; state->header_length < HEADER; codec_advance(io, 1, 0)) {
        if (io->input.length == 0) {
            return CODEC_MORE;
        }
        state->header[state->header_length++] = io->input.data[0];
    }
    const uint32_t size = little32(state->header + SIZE_AT);
    const size_t count = min_size(io->input.length, size - state->skipped);
    state->skipped += (uint32_t)count;
    codec_advance(io, count, 0);
    return state->skipped == size ? CODEC_END : CODEC_MORE;
}

const struct codec codec_skippable = {NULL, sizeof(struct state), start, step, NULL, NULL};

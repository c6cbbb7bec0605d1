/* The LZW of Unix compress. libarchive has a reader, but it holds back 64 KiB of text at a time,
 * and drops that when it meets damage. */
#include "input/codec/codec.h"

enum {
    HEADER = 3,
    WIDTH_MASK = 0x1f,
    BLOCK_MODE = 0x80,
    FIRST_WIDTH = 9,
    LAST_WIDTH = 16,
    CODES = 1 << LAST_WIDTH,
    CLEAR = BYTE_VALUES,
    GROUP = 8, /* codes are written eight at a time, and a change of width pads the group */
};

struct state {
    unsigned header_seen;
    unsigned max_width;
    bool block_mode;

    uint32_t bits;
    unsigned bit_count;
    unsigned width;
    unsigned in_group;
    unsigned padding; /* bytes */

    unsigned next_code;
    bool has_previous;
    unsigned previous;
    uint8_t first_byte; /* of the previous code's string */

    size_t stacked;
    uint8_t stack[CODES + 1]; /* the current string, backwards */
    uint16_t prefix[CODES];
    uint8_t suffix[CODES];
};

static enum codec_result start(void *state, struct memory_claim *memory) {
    (void)memory;
    memset(state, 0, offsetof(struct state, stack));
    return CODEC_MORE;
}

static void set_width(struct state *state, unsigned width) {
    /* A group is a whole number of bytes, so the rest of this one ends the current byte too. */
    state->padding = (GROUP - state->in_group) % GROUP * state->width / 8;
    state->bits = state->bit_count = state->in_group = 0;
    state->width = width;
}

static void clear_table(struct state *state) {
    set_width(state, FIRST_WIDTH);
    state->next_code = state->block_mode ? CLEAR + 1 : BYTE_VALUES;
    state->has_previous = false;
}

/* Stacks the code's string and learns the next one. Returns false for a code not yet defined. */
static bool expand(struct state *state, unsigned code) {
    if (code > state->next_code || (!state->has_previous && code >= BYTE_VALUES)) {
        return false;
    }
    unsigned link = code;
    if (code == state->next_code) {
        state->stack[state->stacked++] = state->first_byte;
        link = state->previous;
    }
    for (; link >= BYTE_VALUES; link = state->prefix[link]) {
        state->stack[state->stacked++] = state->suffix[link];
    }
    state->stack[state->stacked++] = state->first_byte = (uint8_t)link;

    if (state->has_previous && state->next_code < 1U << state->max_width) {
        state->prefix[state->next_code] = (uint16_t)state->previous;
        state->suffix[state->next_code++] = state->first_byte;
    }
    state->previous = code;
    state->has_previous = true;
    if (state->next_code >= 1U << state->width && state->width < state->max_width) {
        set_width(state, state->width + 1);
    }
    return true;
}

static bool accept_flags(struct state *state, uint8_t flags) {
    state->max_width = flags & WIDTH_MASK;
    state->block_mode = flags & BLOCK_MODE;
    clear_table(state);
    return state->max_width >= FIRST_WIDTH && state->max_width <= LAST_WIDTH;
}

/* A code is longer than a byte, so a byte completes at most one. */
static bool accept_byte(struct state *state, uint8_t byte) {
    if (state->header_seen < HEADER) {
        return ++state->header_seen < HEADER || accept_flags(state, byte);
    }
    if (state->padding > 0) {
        state->padding--;
        return true;
    }
    state->bits |= (uint32_t)byte << state->bit_count;
    state->bit_count += 8;
    if (state->bit_count < state->width) {
        return true;
    }
    const unsigned code = state->bits & ((1U << state->width) - 1);
    state->bits >>= state->width;
    state->bit_count -= state->width;
    state->in_group = (state->in_group + 1) % GROUP;
    if (state->block_mode && code == CLEAR) {
        clear_table(state);
        return true;
    }
    return expand(state, code);
}

static enum codec_result step(void *opaque, struct codec_io *io) {
    struct state *state = opaque;
    for (;;) {
        const size_t count = min_size(state->stacked, io->room);
        for (size_t i = 0; i < count; i++) {
            io->output[i] = state->stack[state->stacked - 1 - i];
        }
        state->stacked -= count;
        codec_advance(io, 0, count);
        if (io->room == 0 || io->input.length == 0) {
            return CODEC_MORE;
        }
        if (!accept_byte(state, io->input.data[0])) {
            return CODEC_CORRUPT;
        }
        codec_advance(io, 1, 0);
    }
}

/* The format has no length or checksum: only a cut in the middle of a code shows. */
static bool may_end(const void *opaque) {
    const struct state *state = opaque;
    return state->header_seen == HEADER && state->bit_count < 8;
}

const struct codec codec_compress = {NULL, sizeof(struct state), start, step, may_end, NULL};

/* gzip through ISA-L: the fast path. The header is skipped here, because isal_inflate forgets its
 * flags when the header is split between two calls. */
#include "input/codec/codec.h"

#ifdef ISAL_SONAME

#include "input/codec/gzip_header.h"
#include "input/stream/fields.h"

#include <isa-l/igzip_lib.h>

#define FUNCTIONS(F) F(isal_inflate_init) F(isal_inflate)
DYNLIB(isal, ISAL_SONAME, FUNCTIONS);

struct state {
    struct gzip_header header;
    bool started;
    bool repeating;
    size_t sound_input; /* while repeating, the bytes that are known to precede the damage */
    int failure;        /* held back until the text before it is delivered */
    struct inflate_state inflate;
    struct inflate_state saved;
};

/* ISA-L decodes into a window of its own first. On an error it gives up on the part of the window
 * that did not fit the output. */
static enum codec_result deliver_before_failure(struct state *state, struct codec_io *io) {
    struct inflate_state *inflate = &state->inflate;
    const int32_t held = inflate->tmp_out_valid - inflate->tmp_out_processed;
    if (held > 0) {
        const size_t count = min_size((size_t)held, io->room);
        memcpy(io->output, inflate->tmp_out_buffer + inflate->tmp_out_processed, count);
        inflate->tmp_out_processed += (int32_t)count;
        codec_advance(io, 0, count);
        if (count < (size_t)held) {
            return CODEC_MORE;
        }
    }
    return state->failure == ISAL_INCORRECT_CHECKSUM ? CODEC_BAD_CHECKSUM : CODEC_CORRUPT;
}

static void copy_progress(struct inflate_state *to, const struct inflate_state *from) {
    memcpy(to, from, offsetof(struct inflate_state, tmp_out_buffer) + (size_t)from->tmp_out_valid);
}

static bool is_past_data(const struct inflate_state *inflate) {
    return inflate->block_state == ISAL_BLOCK_INPUT_DONE ||
           inflate->block_state == ISAL_CHECKSUM_CHECK;
}

static void begin_inflating(struct inflate_state *inflate) {
    isal.isal_inflate_init(inflate);
    inflate->crc_flag = ISAL_GZIP_NO_HDR_VER;
}

/* After an error only the pointers are right, not the counts. */
static int call_inflate(struct inflate_state *inflate, struct codec_io *io, size_t offered) {
    inflate->next_in = unconst(io->input.data);
    inflate->avail_in = (uint32_t)offered;
    inflate->next_out = io->output;
    inflate->avail_out = (uint32_t)io->room;
    const int status = isal.isal_inflate(inflate);
    codec_advance(io, min_size((size_t)(inflate->next_in - io->input.data), offered),
                  (size_t)(inflate->next_out - io->output));
    return status;
}

/* ISA-L's fast loop counts a copy as output before it checks the distance, so a bad one would give
 * stale bytes as text. Its loop for the last few input bytes is exact: such a call is undone, and
 * repeated with the input near the damage offered one byte at a time. */
static void inflate_exactly(struct state *state, struct codec_io *io) {
    enum { READ_AHEAD = 32 };
    struct inflate_state *inflate = &state->inflate;
    const struct codec_io before = *io;
    if (!state->repeating) {
        const bool is_first = !state->started;
        state->started = true;
        if (!is_first && !is_past_data(inflate)) {
            copy_progress(&state->saved, inflate);
        }
        state->failure = call_inflate(inflate, io, io->input.length);
        if (state->failure != ISAL_INVALID_LOOKBACK && state->failure != ISAL_INVALID_SYMBOL) {
            return;
        }
        if (is_first) {
            begin_inflating(inflate);
        } else {
            copy_progress(inflate, &state->saved);
        }
        const size_t consumed = before.input.length - io->input.length;
        state->sound_input = consumed - min_size(consumed, READ_AHEAD);
        state->repeating = true;
        *io = before;
    }
    state->failure =
        call_inflate(inflate, io, min_size(max_size(state->sound_input, 1), io->input.length));
    state->sound_input -= min_size(state->sound_input, before.input.length - io->input.length);
}

static enum codec_result start(void *opaque, struct memory_claim *memory) {
    (void)memory;
    struct state *state = opaque;
    memset(state, 0, offsetof(struct state, inflate));
    begin_inflating(&state->inflate);
    return CODEC_MORE;
}

static enum codec_result step(void *opaque, struct codec_io *io) {
    struct state *state = opaque;
    for (; !gzip_header_is_done(&state->header) && io->input.length > 0; codec_advance(io, 1, 0)) {
        if (!gzip_header_accept(&state->header, io->input.data[0])) {
            return CODEC_CORRUPT;
        }
    }
    if (state->failure == 0 && (state->started || io->input.length > 0)) {
        inflate_exactly(state, io);
    }
    if (state->failure != 0) {
        return deliver_before_failure(state, io);
    }
    return state->inflate.block_state == ISAL_BLOCK_FINISH ? CODEC_END : CODEC_MORE;
}

const struct codec codec_isal = {&isal_library, sizeof(struct state), start, step, NULL, NULL};

#endif

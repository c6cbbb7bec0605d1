#include "input/codec/codec.h"

#ifdef ZSTD_SONAME

#include "input/codec/zstd_header.h"

#include <zstd.h>
#include <zstd_errors.h>

#define FUNCTIONS(F)                                                                               \
    F(ZSTD_createDCtx)                                                                             \
    F(ZSTD_freeDCtx)                                                                               \
    F(ZSTD_dParam_getBounds) F(ZSTD_DCtx_setParameter) F(ZSTD_decompressStream) F(ZSTD_getErrorCode)
DYNLIB(zstd, ZSTD_SONAME, FUNCTIONS);

struct state {
    ZSTD_DCtx *context;
    struct memory_claim *memory; /* until it covers the frame, and then NULL */
};

static enum codec_result start(void *opaque, struct memory_claim *memory) {
    struct state *state = opaque;
    state->memory = memory;
    if (state->context) {
        return CODEC_MORE; /* the end of a frame leaves it ready for the next */
    }
    state->context = zstd.ZSTD_createDCtx();
    if (!state->context) {
        return CODEC_NO_MEMORY;
    }
    const ZSTD_bounds bounds = zstd.ZSTD_dParam_getBounds(ZSTD_d_windowLogMax);
    int window_log = bounds.lowerBound;
    while (window_log < bounds.upperBound && (uint64_t)2 << window_log <= memory->account->limit) {
        window_log++;
    }
    zstd.ZSTD_DCtx_setParameter(state->context, ZSTD_d_windowLogMax, window_log);
    return CODEC_MORE;
}

static enum codec_result result_of(size_t status) {
    switch (zstd.ZSTD_getErrorCode(status)) {
    case ZSTD_error_no_error:
        return status == 0 ? CODEC_END : CODEC_MORE;
    case ZSTD_error_checksum_wrong:
        return CODEC_BAD_CHECKSUM;
    case ZSTD_error_frameParameter_windowTooLarge:
        return CODEC_OVER_LIMIT;
    case ZSTD_error_memory_allocation:
        return CODEC_NO_MEMORY;
    case ZSTD_error_dictionary_wrong:
    case ZSTD_error_frameParameter_unsupported:
        return CODEC_UNSUPPORTED;
    default:
        return CODEC_CORRUPT;
    }
}

/* A call that fails does not say how much it wrote first. So a call either writes out the last
 * block or decodes the next one into the library's window, never both. */
static enum codec_result step(void *opaque, struct codec_io *io) {
    struct state *state = opaque;
    if (state->memory) {
        const struct zstd_header header = zstd_header_read(io->input);
        if (header.size > io->input.length) {
            return CODEC_MORE;
        }
        if (!claim_window(state->memory, header.window)) {
            return CODEC_OVER_LIMIT;
        }
        state->memory = NULL;
    }
    ZSTD_inBuffer input = {io->input.data, 0, 0};
    ZSTD_outBuffer output = {io->output, io->room, 0};
    size_t status = zstd.ZSTD_decompressStream(state->context, &output, &input);
    if (output.pos == 0 && result_of(status) == CODEC_MORE) {
        input.size = io->input.length;
        output.size = 0;
        status = zstd.ZSTD_decompressStream(state->context, &output, &input);
        if (input.pos == 0 && result_of(status) == CODEC_MORE) {
            /* The library holds back a frame's last byte until its output is taken. */
            input.size = 0;
            output.size = io->room;
            status = zstd.ZSTD_decompressStream(state->context, &output, &input);
        }
    }
    codec_advance(io, input.pos, output.pos);
    return result_of(status);
}

static void release(void *opaque) {
    const struct state *state = opaque;
    zstd.ZSTD_freeDCtx(state->context);
}

const struct codec codec_zstd = {&zstd_library, sizeof(struct state), start, step, NULL, release};

#endif

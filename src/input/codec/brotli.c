#include "input/codec/codec.h"

#ifdef BROTLI_SONAME

#include <brotli/decode.h>

#define FUNCTIONS(F)                                                                               \
    F(BrotliDecoderCreateInstance) F(BrotliDecoderDecompressStream) F(BrotliDecoderDestroyInstance)
DYNLIB(brotli, BROTLI_SONAME, FUNCTIONS);

struct brotli_state {
    BrotliDecoderState *decoder;
};

static void release(void *state) {
    brotli.BrotliDecoderDestroyInstance(((struct brotli_state *)state)->decoder);
}

static enum codec_result start(void *state, struct memory_claim *memory) {
    struct brotli_state *self = state;
    claim_fixed(memory, (size_t)1 << 24); /* for the largest window */
    release(state);
    self->decoder = brotli.BrotliDecoderCreateInstance(NULL, NULL, NULL);
    return self->decoder ? CODEC_MORE : CODEC_NO_MEMORY;
}

static enum codec_result step(void *state, struct codec_io *io) {
    const BrotliDecoderResult result = brotli.BrotliDecoderDecompressStream(
        ((struct brotli_state *)state)->decoder, &io->input.length, &io->input.data, &io->room,
        &io->output, NULL);
    return result == BROTLI_DECODER_RESULT_SUCCESS ? CODEC_END
           : result == BROTLI_DECODER_RESULT_ERROR ? CODEC_CORRUPT
                                                   : CODEC_MORE;
}

const struct codec codec_brotli = {&brotli_library, sizeof(struct brotli_state), start, step, NULL,
                                   release};

#endif

/* xz, its forerunner lzma, and lzip, through liblzma. */
#include "input/codec/codec.h"

#ifdef LZMA_SONAME

#include <lzma.h>
#include <stdlib.h>

#define FUNCTIONS(F) F(lzma_stream_decoder) F(lzma_alone_decoder) F(lzma_code) F(lzma_end)
DYNLIB(xz, LZMA_SONAME, FUNCTIONS);

static enum codec_result result_of(lzma_ret status) {
    switch (status) {
    case LZMA_OK:
    case LZMA_BUF_ERROR: /* only says that nothing moved */
        return CODEC_MORE;
    case LZMA_STREAM_END:
        return CODEC_END;
    case LZMA_MEM_ERROR:
        return CODEC_NO_MEMORY;
    case LZMA_MEMLIMIT_ERROR:
        return CODEC_OVER_LIMIT;
    case LZMA_OPTIONS_ERROR:
        return CODEC_UNSUPPORTED;
    default:
        return CODEC_CORRUPT;
    }
}

struct state {
    lzma_stream stream; /* first, since the other functions take the state as one */
    lzma_allocator allocator;
    struct memory_claim *memory;
    bool was_refused;
};

/* The one large block is the dictionary. The library frees it before it asks for another. */
static void *allocate(void *opaque, size_t count, size_t size) {
    enum { LARGEST_TABLE = 64 << 10 };
    struct state *state = opaque;
    state->was_refused = count * size > LARGEST_TABLE && !claim_window(state->memory, count * size);
    return state->was_refused ? NULL : malloc(count * size);
}

/* Returns the limit to give the library. */
static uint64_t prepare(struct state *state, struct memory_claim *memory) {
    state->allocator = (lzma_allocator){.alloc = allocate, .opaque = state};
    state->stream.allocator = &state->allocator;
    state->memory = memory;
    return memory->account->limit;
}

static enum codec_result start_xz(void *state, struct memory_claim *memory) {
    return result_of(xz.lzma_stream_decoder(state, prepare(state, memory), 0));
}

static enum codec_result start_lzma(void *state, struct memory_claim *memory) {
    return result_of(xz.lzma_alone_decoder(state, prepare(state, memory)));
}

static enum codec_result step(void *state, struct codec_io *io) {
    lzma_stream *stream = state;
    stream->next_in = io->input.data;
    stream->avail_in = io->input.length;
    stream->next_out = io->output;
    stream->avail_out = io->room;
    const lzma_ret status = xz.lzma_code(stream, LZMA_RUN);
    codec_advance(io, io->input.length - stream->avail_in, io->room - stream->avail_out);
    return ((const struct state *)state)->was_refused ? CODEC_OVER_LIMIT : result_of(status);
}

static void release(void *state) {
    xz.lzma_end(state);
}

const struct codec codec_xz = {&xz_library, sizeof(struct state), start_xz, step, NULL, release};
const struct codec codec_lzma = {&xz_library, sizeof(struct state), start_lzma, step, NULL,
                                 release};

#ifdef LZIP_SONAME

/* Loaded apart, so that a liblzma older than 5.4 still reads the other two. */
#define LZIP_FUNCTIONS(F) F(lzma_lzip_decoder)
DYNLIB(lzip, LZIP_SONAME, LZIP_FUNCTIONS);

static enum codec_result start_lzip(void *state, struct memory_claim *memory) {
    return dynlib_load(&lzip_library)
               ? CODEC_UNSUPPORTED
               : result_of(lzip.lzma_lzip_decoder(state, prepare(state, memory), 0));
}

const struct codec codec_lzip = {&xz_library, sizeof(struct state), start_lzip, step, NULL,
                                 release};

#endif
#endif

#include "input/codec/codec.h"

#ifdef BZIP2_SONAME

#include "input/stream/fields.h"

#include <bzlib.h>

#define FUNCTIONS(F) F(BZ2_bzDecompressInit) F(BZ2_bzDecompress) F(BZ2_bzDecompressEnd)
DYNLIB(bzip2, BZIP2_SONAME, FUNCTIONS);

static void release(void *state) {
    bzip2.BZ2_bzDecompressEnd(state); /* harmless before the first start */
}

static enum codec_result start(void *state, struct memory_claim *memory) {
    claim_fixed(memory, 4 * MIB); /* for the largest block */
    release(state);
    return bzip2.BZ2_bzDecompressInit(state, 0, 0) == BZ_OK ? CODEC_MORE : CODEC_NO_MEMORY;
}

static enum codec_result step(void *state, struct codec_io *io) {
    bz_stream *stream = state;
    stream->next_in = unconst(io->input.data);
    stream->avail_in = (unsigned)io->input.length;
    stream->next_out = (char *)io->output;
    stream->avail_out = (unsigned)io->room;
    const int status = bzip2.BZ2_bzDecompress(stream);
    codec_advance(io, io->input.length - stream->avail_in, io->room - stream->avail_out);
    switch (status) {
    case BZ_OK:
        return CODEC_MORE;
    case BZ_STREAM_END:
        return CODEC_END;
    case BZ_MEM_ERROR:
        return CODEC_NO_MEMORY;
    default:
        return CODEC_CORRUPT;
    }
}

const struct codec codec_bzip2 = {&bzip2_library, sizeof(bz_stream), start, step, NULL, release};

#endif

/* gzip through zlib, which is the portable path; the other two forms of deflate; and checksums. */
#include "input/codec/checksum.h"
#include "input/codec/codec.h"

#define ZLIB_CONST
#include <zlib.h>

#define FUNCTIONS(F)                                                                               \
    F(inflateInit2_) F(inflateReset) F(inflate) F(inflateEnd) F(crc32_z) F(adler32_z)
DYNLIB(zlib, ZLIB_SONAME, FUNCTIONS);

/* The size of the window also tells zlib which wrapper to expect. */
static enum codec_result start(z_stream *stream, int window_bits) {
    const int status = stream->state
                           ? zlib.inflateReset(stream)
                           : zlib.inflateInit2_(stream, window_bits, ZLIB_VERSION, sizeof *stream);
    return status == Z_OK ? CODEC_MORE : CODEC_NO_MEMORY;
}

static enum codec_result start_gzip(void *state, struct memory_claim *memory) {
    enum { GZIP_WRAPPER = 16 };
    (void)memory;
    return start(state, GZIP_WRAPPER + MAX_WBITS);
}

static enum codec_result start_zlib(void *state, struct memory_claim *memory) {
    (void)memory;
    return start(state, MAX_WBITS);
}

static enum codec_result start_deflate(void *state, struct memory_claim *memory) {
    (void)memory;
    return start(state, -MAX_WBITS);
}

static enum codec_result step(void *state, struct codec_io *io) {
    z_stream *stream = state;
    stream->next_in = io->input.data;
    stream->avail_in = (uInt)io->input.length;
    stream->next_out = io->output;
    stream->avail_out = (uInt)io->room;
    const int status = zlib.inflate(stream, Z_NO_FLUSH);
    codec_advance(io, io->input.length - stream->avail_in, io->room - stream->avail_out);
    switch (status) {
    case Z_OK:
    case Z_BUF_ERROR: /* only says that nothing moved */
        return CODEC_MORE;
    case Z_STREAM_END:
        return CODEC_END;
    case Z_MEM_ERROR:
        return CODEC_NO_MEMORY;
    default:
        return stream->msg && strstr(stream->msg, " check") ? CODEC_BAD_CHECKSUM : CODEC_CORRUPT;
    }
}

static void release(void *state) {
    zlib.inflateEnd(state);
}

const struct codec codec_gzip = {&zlib_library, sizeof(z_stream), start_gzip, step, NULL, release};
const struct codec codec_zlib = {&zlib_library, sizeof(z_stream), start_zlib, step, NULL, release};
const struct codec codec_deflate = {&zlib_library, sizeof(z_stream), start_deflate, step,
                                    NULL,          release};

uint32_t checksum_crc32(uint32_t sum, struct bytes data) {
    return data.length == 0 || dynlib_load(&zlib_library)
               ? sum
               : (uint32_t)zlib.crc32_z(sum, data.data, data.length);
}

uint32_t checksum_adler32(uint32_t sum, struct bytes data) {
    return data.length == 0 || dynlib_load(&zlib_library)
               ? sum
               : (uint32_t)zlib.adler32_z(sum, data.data, data.length);
}

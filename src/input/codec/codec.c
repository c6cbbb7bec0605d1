#include "input/codec/codec.h"

#include "base/alloc.h"

/* In order of preference. */
static const struct {
    enum format format;
    const struct codec *codec;
} codecs[] = {
#ifdef ISAL_SONAME
    {FORMAT_GZIP, &codec_isal},
#endif
    {FORMAT_GZIP, &codec_gzip},
    {FORMAT_ZLIB, &codec_zlib},
    {FORMAT_DEFLATE, &codec_deflate},
#ifdef BZIP2_SONAME
    {FORMAT_BZIP2, &codec_bzip2},
#endif
#ifdef LZMA_SONAME
    {FORMAT_XZ, &codec_xz},
    {FORMAT_LZMA, &codec_lzma},
#endif
#ifdef LZIP_SONAME
    {FORMAT_LZIP, &codec_lzip},
#endif
#ifdef ZSTD_SONAME
    {FORMAT_ZSTD, &codec_zstd},
#endif
#ifdef LZ4_SONAME
    {FORMAT_LZ4, &codec_lz4},
    {FORMAT_LZ4_LEGACY, &codec_lz4_legacy},
#endif
#ifdef BROTLI_SONAME
    {FORMAT_BROTLI, &codec_brotli},
#endif
    {FORMAT_LZOP, &codec_lzop},
    {FORMAT_SKIPPABLE, &codec_skippable},
    {FORMAT_COMPRESS, &codec_compress},
};

const struct codec *codec_for(enum format format, const char **failure) {
    *failure = "kgrep was built without this format's library";
    for (size_t i = 0; i < COUNT_OF(codecs); i++) {
        const struct codec *codec = codecs[i].codec;
        if (codecs[i].format == format) {
            *failure = codec->library ? dynlib_load(codec->library) : NULL;
            if (!*failure) {
                return codec;
            }
        }
    }
    return NULL;
}

void codec_free_state(const struct codec *codec, void *state) {
    if (state && codec->release) {
        codec->release(state);
    }
    free(state);
}

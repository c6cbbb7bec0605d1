/* One interface to all the decompressors. */
#pragma once

#include "base/dynlib.h"
#include "input/sniff.h"
#include "input/stream/decoder_memory.h"

enum codec_result {
    CODEC_MORE, /* call again; if nothing moved, with the same input and more after it */
    CODEC_END,  /* of one stream, whose output is all delivered; another may follow */
    CODEC_CORRUPT,
    CODEC_BAD_CHECKSUM,
    CODEC_UNSUPPORTED,
    CODEC_NO_MEMORY,
    CODEC_OVER_LIMIT,
};

/* No more than this is offered to a step, so that lengths fit any library's integers. */
#define CODEC_MAX_STEP (64 * MIB)

struct codec_io {
    struct bytes input; /* may be empty */
    uint8_t *output;
    size_t room; /* never 0 */
};

static inline void codec_advance(struct codec_io *io, size_t consumed, size_t produced) {
    io->input = bytes_slice(io->input, consumed, io->input.length);
    io->output += produced;
    io->room -= produced;
}

/* Moves what fits of some decoded text to the output. Returns whether there was any. */
static inline bool codec_deliver(struct codec_io *io, struct bytes *text) {
    const size_t count = min_size(io->room, text->length);
    if (count > 0) {
        memcpy(io->output, text->data, count);
        *text = bytes_slice(*text, count, text->length);
        codec_advance(io, 0, count);
    }
    return count > 0;
}

struct codec {
    struct dynlib *library; /* must be loaded first, unless NULL */
    size_t state_size;

    /* Begins a stream. The state is all zeros, or was last used for another stream with the
     * same claim. Those of deflate need no claim. */
    enum codec_result (*start)(void *state, struct memory_claim *memory);

    /* Advances io. Delivers all that precedes any damage before it reports the damage. */
    enum codec_result (*step)(void *state, struct codec_io *io);

    /* For a format without an end mark, whether the input may end here. Otherwise NULL. */
    bool (*may_end)(const void *state);

    void (*release)(void *state); /* may be NULL */
};

/* Those that need a library exist only if configure found it. */
extern const struct codec codec_isal, codec_gzip, codec_zlib, codec_deflate, codec_bzip2, codec_xz,
    codec_lzma, codec_lzip, codec_lzop, codec_zstd, codec_lz4, codec_lz4_legacy, codec_skippable,
    codec_compress, codec_brotli;

/* The codec for a compressed format, ready to use; or NULL, and *failure says why. */
const struct codec *codec_for(enum format format, const char **failure);

/* Releases and frees a state, unless it is NULL. */
void codec_free_state(const struct codec *codec, void *state);

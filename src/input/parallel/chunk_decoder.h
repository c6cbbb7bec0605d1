/* Decoding a chunk: several whole streams in memory, each of which must end exactly where its bytes
 * do. It tells only whether they are flawless; an ordinary decoder must say what is wrong. */
#pragma once

#include "input/codec/codec.h"

/* A chunk has this many bytes before each stream. */
enum { CHUNK_PREFIX = sizeof(size_t) };

/* Call these before and after appending each stream to a chunk. */
size_t chunk_begin_stream(struct buffer *chunk);
void chunk_end_stream(struct buffer *chunk, size_t start);

/* Set the codec and the account's limit, and zero the rest. One serves for chunk after chunk. */
struct chunk_decoder {
    const struct codec *codec;
    struct memory_account account; /* of its own, for memory that is claimed already */
    struct memory_claim memory;
    void *state;
    struct bytes rest;   /* the streams not yet begun */
    struct bytes stream; /* what is left of the present one */
    bool inside_stream;
    bool flawed; /* and stays so: a codec cannot start afresh after every kind of damage */
};

/* The previous chunk must be done. */
void chunk_decoder_load(struct chunk_decoder *decoder, struct bytes chunk);

/* Whether all the text has been read, or a flaw was met. */
bool chunk_decoder_is_done(const struct chunk_decoder *decoder);

/* Fills the room, which is at most CODEC_MAX_STEP, unless the chunk is done first. A call that
 * meets a flaw gives nothing. */
size_t chunk_decoder_read(struct chunk_decoder *decoder, uint8_t *into, size_t room);

void chunk_decoder_free(const struct chunk_decoder *decoder);

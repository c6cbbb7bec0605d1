#include "input/parallel/chunk_decoder.h"

#include <stdlib.h>

size_t chunk_begin_stream(struct buffer *chunk) {
    buffer_reserve(chunk, CHUNK_PREFIX);
    chunk->length += CHUNK_PREFIX;
    return chunk->length;
}

void chunk_end_stream(struct buffer *chunk, size_t start) {
    const size_t length = chunk->length - start;
    memcpy(chunk->data + start - CHUNK_PREFIX, &length, CHUNK_PREFIX);
}

void chunk_decoder_load(struct chunk_decoder *decoder, struct bytes chunk) {
    decoder->rest = chunk;
}

bool chunk_decoder_is_done(const struct chunk_decoder *decoder) {
    return decoder->flawed || (!decoder->inside_stream && decoder->rest.length == 0);
}

static bool start_stream(struct chunk_decoder *decoder) {
    size_t length;
    memcpy(&length, decoder->rest.data, CHUNK_PREFIX);
    decoder->stream = bytes_slice(decoder->rest, CHUNK_PREFIX, CHUNK_PREFIX + length);
    decoder->rest = bytes_slice(decoder->rest, CHUNK_PREFIX + length, decoder->rest.length);
    decoder->inside_stream = true;
    if (!decoder->state) {
        decoder->memory.account = &decoder->account;
        decoder->state = calloc(1, decoder->codec->state_size);
    }
    return decoder->state && decoder->codec->start(decoder->state, &decoder->memory) == CODEC_MORE;
}

/* Returns false at a flaw. */
static bool step(struct chunk_decoder *decoder, struct codec_io *io) {
    const struct bytes offered = first_bytes(decoder->stream, CODEC_MAX_STEP);
    const size_t room = io->room;
    io->input = offered;
    const enum codec_result result = decoder->codec->step(decoder->state, io);
    const size_t consumed = offered.length - io->input.length;
    decoder->stream = bytes_slice(decoder->stream, consumed, decoder->stream.length);
    decoder->inside_stream = result != CODEC_END;
    return result == CODEC_END ? decoder->stream.length == 0
                               : result == CODEC_MORE && (consumed > 0 || io->room < room);
}

size_t chunk_decoder_read(struct chunk_decoder *decoder, uint8_t *into, size_t room) {
    struct codec_io io = {.room = room};
    io.output = into;
    while (io.room > 0 && !chunk_decoder_is_done(decoder)) {
        decoder->flawed = !(decoder->inside_stream ? step(decoder, &io) : start_stream(decoder));
    }
    return decoder->flawed ? 0 : room - io.room;
}

void chunk_decoder_free(const struct chunk_decoder *decoder) {
    codec_free_state(decoder->codec, decoder->state);
}

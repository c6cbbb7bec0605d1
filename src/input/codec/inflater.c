#include "input/codec/inflater.h"

#include "input/signature.h"

#include <stdlib.h>

struct inflater inflater_new(enum format format) {
    const char *failure;
    const struct codec *codec = codec_for(format, &failure);
    return (struct inflater){codec, codec ? calloc(1, codec->state_size) : NULL};
}

bool inflater_run(const struct inflater *inflater, struct bytes stream, size_t most,
                  struct buffer *text) {
    const size_t room = most + 1; /* a full output would stop short of the trailer */
    struct codec_io io = {stream, buffer_reserve(text, room), room};
    const bool flawless =
        inflater->state && inflater->codec->start(inflater->state, NULL) == CODEC_MORE &&
        inflater->codec->step(inflater->state, &io) == CODEC_END && io.input.length == 0;
    text->length += room - io.room;
    return flawless;
}

void inflater_free(const struct inflater *inflater) {
    codec_free_state(inflater->codec, inflater->state);
}

/* The head is short, so its text is too. A line of text may well start like bare deflate, but it is
 * hardly a whole stream. */
static bool inflates_as(enum format format, struct bytes head) {
    const struct inflater inflater = inflater_new(format);
    enum codec_result result =
        inflater.state ? inflater.codec->start(inflater.state, NULL) : CODEC_NO_MEMORY;
    uint8_t text[4 * KIB];
    struct codec_io io = {.input = head};
    while (result == CODEC_MORE && io.room == 0) {
        io = (struct codec_io){io.input, text, sizeof text};
        result = inflater.codec->step(inflater.state, &io);
    }
    inflater_free(&inflater);
    return result == CODEC_END ? io.input.length == 0 || !reads_as_text(head)
                               : result == CODEC_MORE && !reads_as_text(head);
}

enum format deflate_format(struct bytes head) {
    return inflates_as(FORMAT_ZLIB, head)      ? FORMAT_ZLIB
           : inflates_as(FORMAT_DEFLATE, head) ? FORMAT_DEFLATE
                                               : FORMAT_TEXT;
}

#include "input/codec/inflater.h"

#include <stdlib.h>

struct inflater inflater_new(void) {
    const char *failure;
    const struct codec *codec = codec_for(FORMAT_GZIP, &failure);
    return (struct inflater){codec, codec ? calloc(1, codec->state_size) : NULL};
}

bool inflater_run(const struct inflater *inflater, struct bytes stream, size_t most,
                  struct buffer *text) {
    const size_t room = most + 1; /* a full output would stop short of the trailer */
    struct codec_io io = {stream, buffer_reserve(text, room), room};
    const bool flawless =
        inflater->state && inflater->codec->start(inflater->state, UINT64_MAX) == CODEC_MORE &&
        inflater->codec->step(inflater->state, &io) == CODEC_END && io.input.length == 0;
    text->length += room - io.room;
    return flawless;
}

void inflater_free(const struct inflater *inflater) {
    codec_free_state(inflater->codec, inflater->state);
}

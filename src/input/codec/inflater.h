/* Decoding deflated streams that are small and wholly in memory. */
#pragma once

#include "input/codec/codec.h"

struct inflater {
    const struct codec *codec;
    void *state; /* NULL if there is no library or no memory: then every run fails */
};

struct inflater inflater_new(enum format format);

/* Appends the text, which should have at most `most` bytes. Returns whether stream was exactly one
 * flawless stream; if not, only an ordinary decoder can say what is wrong. */
bool inflater_run(const struct inflater *inflater, struct bytes stream, size_t most,
                  struct buffer *text);

void inflater_free(const struct inflater *inflater);

/* What HTTP calls deflate comes with zlib's wrapper or without. Tells which by trying the first few
 * hundred bytes, and returns FORMAT_TEXT for neither. */
enum format deflate_format(struct bytes head);

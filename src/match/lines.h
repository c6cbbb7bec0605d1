/* Finding the edges of lines in a text whose last line may lack its terminator. */
#pragma once

#include "base/bytes.h"

/* The start of the line that holds `at`, or `floor` if that is later. */
static inline size_t line_start(struct bytes text, size_t floor, size_t at, uint8_t eol) {
    const uint8_t *before = at > floor ? memrchr(text.data + floor, eol, at - floor) : NULL;
    return before ? (size_t)(before - text.data) + 1 : floor;
}

/* Just past the terminator of the line that holds `at`. */
static inline size_t line_end(struct bytes text, size_t at, uint8_t eol) {
    const uint8_t *terminator = memchr(text.data + at, eol, text.length - at);
    return terminator ? (size_t)(terminator - text.data) + 1 : text.length;
}

static inline bool span_holds(struct span span, size_t at) {
    return span.start <= at && at < span.end;
}

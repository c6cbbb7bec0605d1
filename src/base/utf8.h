/* UTF-8, whatever the locale. Overlong forms and surrogates are invalid. */
#pragma once

#include "base/bytes.h"

enum { UTF8_MAX_LENGTH = 4 };

static inline bool utf8_is_continuation(uint8_t byte) {
    return (byte & 0xc0) == 0x80;
}

/* The length of the character that starts text, or 0 if it is invalid, cut short or absent. */
size_t utf8_decode(struct bytes text, uint32_t *code_point);

/* Writes up to UTF8_MAX_LENGTH bytes and returns how many. */
size_t utf8_encode(uint32_t code_point, uint8_t *out);

/* The length of the longest prefix that is all ASCII. */
size_t ascii_prefix(struct bytes text);

/* The length of the longest prefix made of whole, valid characters. */
size_t utf8_valid_prefix(struct bytes text);

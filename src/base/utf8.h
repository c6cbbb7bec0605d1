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

/* A byte that is no part of a valid character is a character of its own, called a stray byte. It is
 * this plus its value, which is past every code point. */
enum { STRAY_BYTE = 0x110000 };

struct character {
    uint32_t value;
    size_t length;
};

static inline struct character character_at(struct bytes text, size_t at, bool utf8) {
    struct character character = {text.data[at], 1};
    if (character.value < 0x80 || !utf8) {
        return character;
    }
    character.length = utf8_decode(bytes_slice(text, at, text.length), &character.value);
    return character.length ? character : (struct character){STRAY_BYTE + text.data[at], 1};
}

/* The character of UTF-8 that holds a byte, and where it starts. */
static inline struct character character_around(struct bytes text, size_t at, size_t *start) {
    *start = at;
    while (*start > 0 && at - *start + 1 < UTF8_MAX_LENGTH &&
           utf8_is_continuation(text.data[*start])) {
        --*start;
    }
    const struct character character = character_at(text, *start, true);
    if (*start + character.length > at) {
        return character;
    }
    *start = at;
    return (struct character){STRAY_BYTE + text.data[at], 1};
}

/* The offset may be the end of the text. */
static inline size_t character_start(struct bytes text, size_t at) {
    if (at < text.length) {
        character_around(text, at, &at);
    }
    return at;
}

/* The character that holds the byte before an offset. */
static inline struct character character_before(struct bytes text, size_t at, bool utf8) {
    return text.data[at - 1] < 0x80 || !utf8 ? (struct character){text.data[at - 1], 1}
                                             : character_around(text, at - 1, &at);
}

/* For qsort and bsearch. */
int compare_characters(const void *a, const void *b);

/* Writes the bytes of a character, and returns how many. */
static inline size_t character_encode(uint32_t value, bool utf8, uint8_t out[UTF8_MAX_LENGTH]) {
    if (utf8 && value < STRAY_BYTE) {
        return utf8_encode(value, out);
    }
    out[0] = (uint8_t)value;
    return 1;
}

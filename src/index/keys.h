/* The keys of a text are hashes of its n-grams, once it is folded to small letters. Every chunk has
 * those of four bytes. One in which nearly any four would occur by chance, as its byte frequencies
 * tell, also has half of those of 8 or 16. Changing any of this changes the index's format. */
#pragma once

#include "index/layout.h"

enum {
    SHORT_GRAM = 4,
    LONG_GRAM = 8,
    LONGEST_GRAM = 16,
    CHUNK_OVERLAP = 64, /* a string no longer than this lies whole in some chunk */
};

#define CHUNK_SIZE MIB

/* The same in every locale. It covers ASCII in all its forms, Latin-1 and Cyrillic. */
uint32_t fold_for_keys(uint32_t character);

/* Appends the text, folded, and returns how much of it: unless it `is_last`, a character that it
 * may cut short is left. Adds to *facts what it shows of the encoding. */
size_t append_folded(struct buffer *folded, struct bytes text, bool is_last, uint64_t *facts);

struct gram_key {
    uint32_t hash;
    bool is_kept;
};

struct gram_key key_of(const uint8_t *gram, size_t length);

static inline size_t bucket_of(uint32_t hash) {
    return hash >> (32 - BUCKET_BITS);
}

/* The key's bit in a filter whose pieces have this width. It lies in the piece for its bucket. */
static inline size_t bit_of(uint32_t hash, size_t width) {
    return (size_t)((uint64_t)hash * (width * 8 * BUCKETS) >> 32);
}

/* Replaces the filter by that of a chunk of folded text, and returns the chunk but for its file. */
struct chunk make_filter(struct bytes folded, struct buffer *filter);

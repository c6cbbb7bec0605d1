/* Hashing the first few bytes of a word of text, for the filters of a set. */
#pragma once

#include "base/bytes.h"

#include <endian.h>

enum { GRAM_WORD = sizeof(uint64_t) };

/* The next eight bytes, the first of them lowest. */
static inline uint64_t gram_load(const uint8_t *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return le64toh(word);
}

/* A mask for a word that makes the two cases of a letter equal, and some other bytes too. */
static inline uint64_t gram_case_mask(bool fold_case) {
    return fold_case ? 0xdfdfdfdfdfdfdfdfU : UINT64_MAX;
}

/* The high bits of a word times this are a hash of its first `length` bytes: the others overflow,
 * so they need no mask. The two words of a longer gram have different multipliers. */
static inline uint64_t gram_multiplier(size_t length, bool second_word) {
    const uint64_t odd = second_word ? 0xc2b2ae3d27d4eb4fU : GOLDEN_MULTIPLIER;
    return length == 0 ? 0 : odd << 8 * (GRAM_WORD - length);
}

/* Hashes a gram of up to two words. */
struct gram_hash {
    uint64_t multipliers[2];
};

static inline struct gram_hash gram_hash_for(size_t length) {
    const size_t first = min_size(length, GRAM_WORD);
    return (struct gram_hash){
        {gram_multiplier(first, false), gram_multiplier(length - first, true)}};
}

/* Unless `two_words`, the gram is at most one word long and the second word is not read. */
static inline uint64_t gram_hash(struct gram_hash hash, bool two_words, uint64_t case_mask,
                                 const uint8_t *gram) {
    const uint64_t first = (gram_load(gram) & case_mask) * hash.multipliers[0];
    return two_words ? first + (gram_load(gram + GRAM_WORD) & case_mask) * hash.multipliers[1]
                     : first;
}

/* The same for the gram at an offset of a string, after which no bytes may be read. */
static inline uint64_t gram_hash_in(struct gram_hash hash, uint64_t case_mask, struct bytes string,
                                    size_t offset) {
    uint8_t padded[2 * GRAM_WORD] = {0};
    memcpy(padded, string.data + offset, min_size(string.length - offset, sizeof padded));
    return gram_hash(hash, true, case_mask, padded);
}

/* The bits of index for a table of these strings. It has 128 entries for each, which keeps false
 * alarms under 1%, but from 4 KiB to 4 MiB of them. */
static inline unsigned gram_index_bits(size_t count) {
    enum { ENTRIES_PER_STRING = 128, LEAST = 12, MOST = 22 };
    unsigned bits = LEAST;
    while (bits < MOST && ((size_t)1 << bits) / ENTRIES_PER_STRING < count) {
        bits++;
    }
    return bits;
}

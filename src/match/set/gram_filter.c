#include "match/set/gram_filter.h"

#include "base/alloc.h"

#include <stdlib.h>

enum { WORD = sizeof(uint64_t), LONGEST_GRAM = 2 * WORD };

/* A table has this many entries per string, which keeps false alarms under 1%, within bounds. */
enum { ENTRIES_PER_STRING = 128, LEAST_INDEX_BITS = 12, MOST_INDEX_BITS = 22 };

static size_t tier_of(size_t length) {
    return (size_t)(length >= 4) + (length >= 7) + (length >= 16);
}

static inline size_t gram_index(const struct gram_tier *tier, bool two_words, const uint8_t *gram) {
    uint64_t word;
    memcpy(&word, gram, WORD);
    uint64_t hash = (word & tier->masks[0]) * 0x9e3779b97f4a7c15U;
    if (two_words) {
        memcpy(&word, gram + WORD, WORD);
        hash += (word & tier->masks[1]) * 0xc2b2ae3d27d4eb4fU;
    }
    return (size_t)(hash >> tier->shift);
}

/* A longer stride means fewer look-ups but shorter grams, which more of the text matches. */
static void shape_tier(struct gram_tier *tier, size_t shortest, size_t count, bool fold_case) {
    tier->stride = shortest >= 16 ? 4 : shortest >= 7 ? 2 : 1;
    const size_t gram_length =
        min_size(shortest - tier->stride + 1, shortest >= 16 ? LONGEST_GRAM : WORD);
    uint8_t mask[LONGEST_GRAM] = {0};
    memset(mask, fold_case ? 0xdf : 0xff, gram_length);
    memcpy(tier->masks, mask, sizeof mask);

    unsigned bits = LEAST_INDEX_BITS;
    while (bits < MOST_INDEX_BITS && ((size_t)1 << bits) / ENTRIES_PER_STRING < count) {
        bits++;
    }
    tier->shift = 64 - bits;
    tier->table = xcalloc_table((size_t)1 << bits, 1);
}

static void enter_string(struct gram_tier *tier, struct bytes string) {
    uint8_t padded[2 * LONGEST_GRAM] = {0};
    memcpy(padded, string.data, min_size(string.length, sizeof padded));
    for (size_t offset = 0; offset < tier->stride; offset++) {
        tier->table[gram_index(tier, true, padded + offset)] |=
            (uint8_t)(1U << (tier->stride - 1 - offset));
    }
}

void gram_filter_build(struct gram_filter *filter, const struct bytes *strings, size_t count,
                       bool fold_case) {
    size_t members[GRAM_TIERS] = {0};
    size_t shortest[GRAM_TIERS] = {0};
    for (size_t i = 0; i < count; i++) {
        const size_t tier = tier_of(strings[i].length);
        if (members[tier]++ == 0 || strings[i].length < shortest[tier]) {
            shortest[tier] = strings[i].length;
        }
    }
    /* Each tier is a pass over the text, so the longest strings join the tier below if it has
     * members: its grams are long enough. */
    enum { LAST = GRAM_TIERS - 1 };
    const bool merged = members[LAST - 1] > 0;
    if (merged) {
        members[LAST - 1] += members[LAST];
        members[LAST] = 0;
    }

    struct gram_tier *home[GRAM_TIERS] = {NULL};
    filter->tier_count = 0;
    for (size_t tier = 0; tier < GRAM_TIERS; tier++) {
        if (members[tier] > 0) {
            home[tier] = &filter->tiers[filter->tier_count++];
            shape_tier(home[tier], shortest[tier], members[tier], fold_case);
        }
    }
    for (size_t i = 0; i < count; i++) {
        enter_string(home[min_size(tier_of(strings[i].length), merged ? LAST - 1 : LAST)],
                     strings[i]);
    }
}

void gram_filter_free(struct gram_filter *filter) {
    for (size_t i = 0; i < filter->tier_count; i++) {
        free(filter->tiers[i].table);
    }
}

static inline __attribute__((always_inline)) void mark_words(struct gram_tier tier, size_t stride,
                                                             bool two_words, const uint8_t *windows,
                                                             struct candidate_word *words,
                                                             size_t word_count) {
    for (size_t i = 0; i < word_count; i++, windows += WORD_WINDOWS) {
        uint64_t bits = 0;
#pragma GCC unroll 64
        for (size_t left = WORD_WINDOWS; left > 0; left -= stride) {
            bits = (bits << stride) + tier.table[gram_index(&tier, two_words, windows + left - 1)];
        }
        words[i].bits |= bits;
    }
}

void gram_filter_run(const struct gram_filter *filter, const uint8_t *text, struct span stretch,
                     struct candidates *passed) {
    const size_t word_count = (stretch.end - stretch.start + WORD_WINDOWS - 1) / WORD_WINDOWS;
    const uint8_t *const windows = text + stretch.start;
    struct candidate_word *const words = passed->words;
    memset(words, 0, word_count * sizeof *words);
    for (size_t i = 0; i < filter->tier_count; i++) {
        const struct gram_tier tier = filter->tiers[i];
        if (tier.stride == 1) {
            mark_words(tier, 1, false, windows, words, word_count);
        } else if (tier.stride == 2) {
            mark_words(tier, 2, false, windows, words, word_count);
        } else {
            mark_words(tier, 4, true, windows, words, word_count);
        }
    }
    candidates_gather(passed, stretch.start, word_count);
}

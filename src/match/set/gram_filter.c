#include "match/set/gram_filter.h"

#include "base/alloc.h"

enum { TIER_UP_TO_3, TIER_4_TO_6, TIER_7_TO_15, TIER_FROM_16 };

static size_t tier_of(size_t length) {
    return (size_t)(length >= 4) + (length >= GRAM_LONG_STRING) + (length >= 16);
}

/* A longer stride means fewer look-ups but shorter grams, which more of the text matches. */
static void shape_tier(struct gram_tier *tier, size_t shortest) {
    tier->stride = shortest >= 16 ? 4 : shortest >= GRAM_LONG_STRING ? 2 : 1;
    const size_t words = tier->stride == 4 ? 2 : 1;
    tier->hash = gram_hash_for(min_size(shortest - tier->stride + 1, words * GRAM_WORD));
    const unsigned bits = gram_index_bits(tier->count);
    tier->shift = 64 - bits;
    tier->table = xcalloc_table((size_t)1 << bits, 1);
}

static void enter_string(struct gram_tier *tier, uint64_t case_mask, struct bytes string) {
    for (size_t offset = 0; offset < tier->stride; offset++) {
        tier->table[gram_hash_in(tier->hash, case_mask, string, offset) >> tier->shift] |=
            (uint8_t)(1U << (tier->stride - 1 - offset));
    }
}

void gram_filter_build(struct gram_filter *filter, const struct bytes *strings, size_t count,
                       size_t shortest, bool fold_case) {
    *filter = (struct gram_filter){.case_mask = gram_case_mask(fold_case)};
    struct gram_tier *const tiers = filter->tiers;
    size_t least[GRAM_TIERS] = {0};
    for (size_t i = 0; i < count; i++) {
        const size_t tier = tier_of(strings[i].length);
        if (strings[i].length >= shortest &&
            (tiers[tier].count++ == 0 || strings[i].length < least[tier])) {
            least[tier] = strings[i].length;
        }
    }
    /* To save a pass, the longest strings join the tier below if it is in use: its grams are long
     * enough. */
    const size_t last = tiers[TIER_7_TO_15].count > 0 ? TIER_7_TO_15 : TIER_FROM_16;
    if (last != TIER_FROM_16) {
        tiers[last].count += tiers[TIER_FROM_16].count;
        tiers[TIER_FROM_16].count = 0;
    }
    for (size_t tier = 0; tier < GRAM_TIERS; tier++) {
        if (tiers[tier].count > 0) {
            shape_tier(&tiers[tier], least[tier]);
            filter->tiers_in_use++;
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (strings[i].length >= shortest) {
            enter_string(&tiers[min_size(tier_of(strings[i].length), last)], filter->case_mask,
                         strings[i]);
        }
    }
}

void gram_filter_free(struct gram_filter *filter) {
    for (size_t tier = 0; tier < GRAM_TIERS; tier++) {
        free(filter->tiers[tier].table);
    }
}

static inline __attribute__((always_inline)) void
mark_words(struct gram_tier tier, size_t stride, uint64_t case_mask, const uint8_t *windows,
           struct candidate_word *words, size_t word_count) {
    for (size_t i = 0; i < word_count; i++, windows += WORD_WINDOWS) {
        uint64_t bits = 0;
#pragma GCC unroll 64
        for (size_t left = WORD_WINDOWS; left > 0; left -= stride) {
            const uint64_t hash = gram_hash(tier.hash, stride == 4, case_mask, windows + left - 1);
            bits = (bits << stride) + tier.table[hash >> tier.shift];
        }
        words[i].bits |= bits;
    }
}

void gram_filter_mark(const struct gram_filter *filter, const uint8_t *windows,
                      struct candidate_word *words, size_t word_count) {
    for (size_t i = 0; i < GRAM_TIERS; i++) {
        const struct gram_tier tier = filter->tiers[i];
        if (tier.stride == 1) {
            mark_words(tier, 1, filter->case_mask, windows, words, word_count);
        } else if (tier.stride == 2) {
            mark_words(tier, 2, filter->case_mask, windows, words, word_count);
        } else if (tier.stride == 4) {
            mark_words(tier, 4, filter->case_mask, windows, words, word_count);
        }
    }
}

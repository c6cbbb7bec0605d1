#include "match/set/prefix_check.h"

#include "base/alloc.h"
#include "match/boundary.h"

/* A prefix of a word or more seldom passes by chance, so the next must be this much longer. */
enum { LONG_PREFIX_STEP = 4 };

/* Takes the shortest of the strings' lengths, which most often pass by chance. Stores for each
 * length of string the index of its prefix. */
static void choose_prefixes(struct prefix_check *check, const struct bytes *strings, size_t count,
                            uint8_t prefix_of[LONGEST_PREFIX + 2]) {
    bool present[LONGEST_PREFIX + 2] = {false};
    for (size_t i = 0; i < count; i++) {
        present[min_size(strings[i].length, LONGEST_PREFIX + 1)] = true;
    }
    present[LONGEST_PREFIX] |= present[LONGEST_PREFIX + 1];
    for (size_t length = 1, least = 1; length <= LONGEST_PREFIX + 1; length++) {
        if (!present[length]) {
            continue;
        }
        if (check->prefix_count < PREFIX_LENGTHS && length >= least && length <= LONGEST_PREFIX) {
            check->prefixes[check->prefix_count++] =
                (struct hashed_prefix){gram_hash_for(length), (ptrdiff_t)length};
            check->two_words = length > GRAM_WORD;
            least = length >= GRAM_WORD ? length + LONG_PREFIX_STEP : 1;
        } else {
            check->prefixes[check->prefix_count - 1].edge = -1;
        }
        prefix_of[length] = (uint8_t)(check->prefix_count - 1);
    }
}

/* Whether a byte that is not ASCII is part of a word depends on its neighbours, so it passes. */
static bool may_border(const struct query *query, uint8_t byte) {
    if (query->extent == EXTENT_LINE) {
        return byte == query->rules.eol || byte == '\r';
    }
    return byte >= 0x80 || !word_starts_at(&query->rules, (struct bytes){&byte, 1}, 0);
}

void prefix_check_build(struct prefix_check *check, const struct bytes *strings, size_t count,
                        const struct query *query) {
    const unsigned bits = gram_index_bits(count);
    *check = (struct prefix_check){.has_edges = query->extent != EXTENT_ANY,
                                   .case_mask = gram_case_mask(query->ignore_case),
                                   .shift = 64 - bits,
                                   .table = xcalloc_table((size_t)1 << bits, 1)};
    uint8_t prefix_of[LONGEST_PREFIX + 2] = {0};
    choose_prefixes(check, strings, count, prefix_of);
    for (size_t i = 0; i < count; i++) {
        const unsigned prefix = prefix_of[min_size(strings[i].length, LONGEST_PREFIX + 1)];
        const uint64_t hash =
            gram_hash_in(check->prefixes[prefix].hash, check->case_mask, strings[i], 0);
        check->table[hash >> check->shift] |= (uint8_t)(1U << prefix);
    }
    for (size_t byte = 0; check->has_edges && byte < BYTE_VALUES; byte++) {
        check->borders[byte] = may_border(query, (uint8_t)byte) ? UINT8_MAX : 0;
    }
}

void prefix_check_free(struct prefix_check *check) {
    free(check->table);
}

static inline __attribute__((always_inline)) bool
may_start(const struct prefix_check *check, bool two_words, bool has_edges, const uint8_t *at) {
    unsigned found = 0;
#pragma GCC unroll 6
    for (size_t i = 0; i < PREFIX_LENGTHS; i++) {
        if (i > 0 && i == check->prefix_count) {
            break;
        }
        const struct hashed_prefix *prefix = &check->prefixes[i];
        const uint64_t hash = gram_hash(prefix->hash, two_words, check->case_mask, at);
        const unsigned allowed = has_edges ? check->borders[at[prefix->edge]] : UINT8_MAX;
        found |= check->table[hash >> check->shift] & allowed & 1U << i;
    }
    return has_edges ? found & check->borders[at[-1]] : found;
}

/* The candidates of one word that have not been checked yet. */
struct unchecked {
    struct candidate_word *word;
    uint64_t bits;
};

/* A loop over a word's bits would end at an unpredictable branch. So each round checks one
 * candidate of every word that has any left. */
static inline __attribute__((always_inline)) size_t
check_in_rounds(const struct prefix_check *restrict check, bool two_words, bool has_edges,
                const uint8_t *text, struct unchecked *work, size_t count) {
    size_t removed = 0;
    while (count > 0) {
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            const struct unchecked item = work[i];
            const uint64_t rest = item.bits & (item.bits - 1);
            const uint8_t *at = text + item.word->first + __builtin_ctzll(item.bits);
            const uint64_t fails = !may_start(check, two_words, has_edges, at);
            item.word->bits ^= (item.bits ^ rest) & -fails;
            removed += (size_t)fails;
            work[kept] = (struct unchecked){item.word, rest};
            kept += rest != 0;
        }
        count = kept;
    }
    return removed;
}

size_t prefix_check_run(const struct prefix_check *check, const uint8_t *text,
                        struct candidates *list) {
    struct unchecked work[CANDIDATE_WORDS];
    size_t count = 0;
    for (size_t i = 0; i < list->count; i++) {
        /* The start of the text has no byte before it, so it stays a candidate. */
        struct candidate_word *word = &list->words[i];
        work[count] =
            (struct unchecked){word, word->first == 0 ? word->bits >> 1 << 1 : word->bits};
        count += work[count].bits != 0;
    }
    const size_t removed =
        check->two_words ? check->has_edges ? check_in_rounds(check, true, true, text, work, count)
                                            : check_in_rounds(check, true, false, text, work, count)
        : check->has_edges ? check_in_rounds(check, false, true, text, work, count)
                           : check_in_rounds(check, false, false, text, work, count);
    struct candidate_word *kept = list->words;
    for (size_t i = 0; i < list->count; i++) {
        kept = candidates_put(kept, list->words[i].first, list->words[i].bits);
    }
    list->count = (size_t)(kept - list->words);
    return removed;
}

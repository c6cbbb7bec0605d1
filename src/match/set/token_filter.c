/* Bytes outside ASCII part tokens under -w, and so does any CR under -x. That may cut a word or a
 * line in two, but it cuts the strings in the same places, so no match is lost. */
#include "match/set/token_filter.h"

#include "base/alloc.h"

enum { ENTRIES_PER_WORD = 64 };

static bool is_gap(const struct token_filter *filter, uint8_t byte) {
    return filter->extent == EXTENT_LINE ? byte == filter->eol || byte == '\r'
                                         : !ascii_is_word(byte);
}

/* The same for whole words of text, with a bit for each byte. */
static void find_gaps(const struct token_filter *filter, const uint8_t *text, size_t word_count,
                      uint64_t *gaps) {
    static const struct byte_ranges word = {4, {{'a', 'z'}, {'A', 'Z'}, {'0', '9'}, {'_', '_'}}};
    const struct byte_ranges ends = {2, {{filter->eol, filter->eol}, {'\r', '\r'}}};
    filter->kernels->select_ranges(filter->extent == EXTENT_LINE ? &ends : &word, text, word_count,
                                   gaps);
    for (size_t i = 0; filter->extent == EXTENT_WORD && i < word_count; i++) {
        gaps[i] = ~gaps[i];
    }
}

static size_t first_token_length(const struct token_filter *filter, struct bytes string) {
    size_t length = 0;
    while (length < min_size(string.length, TOKEN_PREFIX) && !is_gap(filter, string.data[length])) {
        length++;
    }
    return length;
}

static uint64_t *new_table(unsigned bits) {
    return xcalloc_table(((size_t)1 << bits) / ENTRIES_PER_WORD, sizeof(uint64_t));
}

static void enter(uint64_t *table, size_t index) {
    table[index / ENTRIES_PER_WORD] |= (uint64_t)1 << index % ENTRIES_PER_WORD;
}

/* Twice the usual number of entries, since each is a single bit. */
static unsigned bits_for(size_t tokens) {
    return gram_index_bits(tokens) + 1;
}

/* Many strings may share their first token, and a smaller table stays in the cache. */
static void shrink(struct token_filter *filter) {
    const size_t words = (size_t)(UINT64_MAX >> filter->shift) / ENTRIES_PER_WORD + 1;
    size_t tokens = 0;
    for (size_t i = 0; i < words; i++) {
        tokens += filter->table[i] ? (size_t)__builtin_popcountll(filter->table[i]) : 0;
    }
    const unsigned dropped = 64 - bits_for(tokens) - filter->shift;
    if (dropped == 0) {
        return;
    }
    uint64_t *table = new_table(bits_for(tokens));
    for (size_t i = 0; i < words; i++) {
        for (uint64_t rest = filter->table[i]; rest; rest &= rest - 1) {
            enter(table, (i * ENTRIES_PER_WORD + (size_t)__builtin_ctzll(rest)) >> dropped);
        }
    }
    free(filter->table);
    filter->table = table;
    filter->shift += dropped;
}

struct token_filter *token_filter_new(const struct bytes *strings, size_t count,
                                      const struct query *query) {
    if (query->extent == EXTENT_ANY) {
        return NULL;
    }
    const unsigned bits = bits_for(count);
    struct token_filter *filter = xmalloc(1, sizeof *filter);
    *filter = (struct token_filter){.kernels = vector_best(),
                                    .extent = query->extent,
                                    .eol = query->rules.eol,
                                    .whole_strings = true,
                                    .shortest = TOKEN_PREFIX,
                                    .case_mask = gram_case_mask(query->ignore_case),
                                    .shift = 64 - bits,
                                    .table = new_table(bits)};
    for (size_t length = 0; length <= TOKEN_PREFIX; length++) {
        filter->hashes[length] = gram_hash_for(length);
    }
    for (size_t i = 0; i < count; i++) {
        const size_t length = first_token_length(filter, strings[i]);
        if (length == 0) {
            token_filter_free(filter);
            return NULL;
        }
        filter->whole_strings &= length == min_size(strings[i].length, TOKEN_PREFIX);
        filter->shortest = min_size(filter->shortest, length);
        const uint64_t hash =
            gram_hash_in(filter->hashes[length], filter->case_mask, strings[i], 0);
        enter(filter->table, (size_t)(hash >> filter->shift));
    }
    shrink(filter);
    return filter;
}

void token_filter_free(struct token_filter *filter) {
    if (filter) {
        free(filter->table);
        free(filter);
    }
}

/* The starts of the tokens in a word of windows, without most of those that are too short. */
static inline uint64_t token_starts(uint64_t gaps, uint64_t gap_before, size_t shortest) {
    uint64_t near_gap = gaps;
    for (size_t reach = 1; reach < shortest; reach *= 2) {
        near_gap |= near_gap >> min_size(reach, shortest - reach);
    }
    return (gaps << 1 | gap_before) & ~near_gap;
}

/* `gaps` has the bits for these windows, and `later` those for at least TOKEN_PREFIX more. */
static inline uint64_t passing_tokens(const struct token_filter *filter, const uint8_t *windows,
                                      uint64_t starts, uint64_t gaps, uint64_t later) {
    uint64_t passing = 0;
    for (; starts; starts &= starts - 1) {
        const unsigned at = (unsigned)__builtin_ctzll(starts);
        const uint64_t ahead = gaps >> at | later << 1 << (63 - at) | 1U << TOKEN_PREFIX;
        const uint64_t hash = gram_hash(filter->hashes[__builtin_ctzll(ahead)], true,
                                        filter->case_mask, windows + at);
        const size_t index = (size_t)(hash >> filter->shift);
        passing |= (filter->table[index / ENTRIES_PER_WORD] >> index % ENTRIES_PER_WORD & 1) << at;
    }
    return passing;
}

void token_filter_mark(const struct token_filter *filter, const uint8_t *text, size_t start,
                       struct candidate_word *words, size_t word_count) {
    const uint8_t *windows = text + start;
    uint64_t gaps[CANDIDATE_WORDS + 1];
    find_gaps(filter, windows, word_count + 1, gaps);
    uint64_t gap_before = start == 0 || is_gap(filter, windows[-1]);
    for (size_t i = 0; i < word_count; i++, windows += WORD_WINDOWS) {
        const uint64_t starts = token_starts(gaps[i], gap_before, filter->shortest);
        words[i].bits |= passing_tokens(filter, windows, starts, gaps[i], gaps[i + 1]);
        gap_before = gaps[i] >> (WORD_WINDOWS - 1);
    }
}

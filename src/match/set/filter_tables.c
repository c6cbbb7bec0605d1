#include "match/set/filter_tables.h"

#include "match/costs.h"

_Static_assert((int)LANE_PREFIX <= (int)WORD_WINDOWS, "the lanes read less than a word ahead");

/* Strings past which the prefix check's table outgrows the second cache. */
enum { MOST_CHECKED_STRINGS = 8192 };

/* Whether a string has too few characters for grams to be both quick and sharp. */
static bool is_short(struct bytes string) {
    if (string.length >= GRAM_WORD && (gram_load(string.data) & 0x8080808080808080U) == 0) {
        return false; /* a word of ASCII */
    }
    size_t characters = 0;
    for (size_t at = 0; at < string.length && characters < GRAM_LONG_STRING; at++) {
        characters += !utf8_is_continuation(string.data[at]);
    }
    return characters < GRAM_LONG_STRING;
}

/* Lanes take all the strings if they can, or else those that would need passes of their own in the
 * gram filter, which takes the rest. Where no string is short, grams alone are quicker. */
static void build_lanes_and_grams(struct filter_tables *tables, const struct bytes *strings,
                                  size_t count, const struct query *query) {
    bool any_short = false;
    size_t longest = 0;
    for (size_t i = 0; i < count; i++) {
        any_short = any_short || is_short(strings[i]);
        longest = max_size(longest, strings[i].length);
    }
    /* Teddy is nearly exact with a bucket for each string, and start-up matters more. */
    const bool teddy_will_do = tables->teddy.offset_count > 0 && count <= TEDDY_BUCKETS;
    if (any_short && !teddy_will_do) {
        tables->lanes = lane_filter_new(strings, count, SIZE_MAX, query->ignore_case);
        if (tables->lanes) {
            tables->exact = longest <= LANE_PREFIX && query->extent == EXTENT_ANY;
            return;
        }
        if (longest >= GRAM_LONG_STRING) {
            tables->lanes =
                lane_filter_new(strings, count, GRAM_LONG_STRING - 1, query->ignore_case);
        }
    }
    gram_filter_build(&tables->grams, strings, count, tables->lanes ? GRAM_LONG_STRING : 1,
                      query->ignore_case);
}

/* The check helps if it sees more than the tables do: the rest of a phrase, or the edges of a
 * match. Otherwise it is only a second hash, which pays while it is in the cache. */
static bool check_helps_tables(const struct filter_tables *tables, size_t count,
                               enum extent extent) {
    if (tables->tokens) {
        return !tables->tokens->whole_strings;
    }
    return extent != EXTENT_ANY || (!tables->exact && count <= MOST_CHECKED_STRINGS);
}

void filter_tables_build(struct filter_tables *tables, const struct bytes *strings, size_t count,
                         const struct query *query) {
    *tables = (struct filter_tables){.kernels = vector_best()};
    if (count == 0) {
        return;
    }
    const bool has_teddy = query->tuning.engine != ENGINE_STRATEGY &&
                           tables->kernels->skip_nibbles && count <= MOST_BUCKETED_STRINGS;
    if (has_teddy) {
        teddy_fill(&tables->teddy, strings, count, query->ignore_case);
    }
    /* Grams grow blunt on a long list. With 100,000 words, tokens are 1.7 times as quick under -w
     * and 3 times under -x. */
    tables->tokens = token_filter_new(strings, count, query);
    if (!tables->tokens) {
        build_lanes_and_grams(tables, strings, count, query);
    }
    if (has_teddy || check_helps_tables(tables, count, query->extent)) {
        prefix_check_build(&tables->check, strings, count, query);
    }
}

void filter_tables_free(struct filter_tables *tables) {
    token_filter_free(tables->tokens);
    lane_filter_free(tables->lanes);
    gram_filter_free(&tables->grams);
    prefix_check_free(&tables->check);
}

double filter_tables_cost(const struct filter_tables *tables) {
    return (tables->tokens ? COST_TOKEN_BYTE : 0) + (tables->lanes ? COST_SET_LANES_BYTE : 0) +
           COST_GRAM_BYTE * (double)tables->grams.tiers_in_use;
}

void filter_tables_list(const struct filter_tables *tables, const uint8_t *text,
                        struct span stretch, struct candidates *passed) {
    const size_t word_count = (stretch.end - stretch.start + WORD_WINDOWS - 1) / WORD_WINDOWS;
    struct candidate_word *const words = passed->words;
    memset(words, 0, word_count * sizeof *words);
    if (tables->tokens) {
        token_filter_mark(tables->tokens, text, stretch.start, words, word_count);
    }
    if (tables->lanes) {
        lane_filter_mark(tables->lanes, text + stretch.start, words, word_count);
    }
    gram_filter_mark(&tables->grams, text + stretch.start, words, word_count);
    candidates_gather(passed, stretch.start, word_count);
}

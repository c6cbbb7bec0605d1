/* A query as a strategy sees it: one string, or a set of patterns whose positions are classes. */
#pragma once

#include "machine/set/pattern_set.h"
#include "match/literal_list.h"

/* All zeros is ready to be filled. */
struct strategy_patterns {
    struct pattern_set set; /* empty for one string */
    struct buffer string;
    bool fold_case; /* of the string's ASCII letters */

    /* Rare forms of caseless letters that have another length, such as the long s. The patterns
     * leave them out, since each would double their number. */
    struct literal_list left_out;

    /* Whether the patterns' occurrences are not enough to tell the query's matches, as when Perl
     * syntax prefers a shorter one. */
    bool needs_matcher;
};

/* Returns NULL, or why no strategy can serve the query, which is valid. Free the patterns in either
 * case. */
const char *strategy_patterns_from_query(struct strategy_patterns *patterns,
                                         const struct query *query);

/* For a set that was filled by hand. Drops repeats, and makes it a string if it is one. */
void strategy_patterns_settle(struct strategy_patterns *patterns);

static inline bool is_one_string(const struct strategy_patterns *patterns) {
    return patterns->set.count == 0;
}

void strategy_patterns_free(struct strategy_patterns *patterns);

/* Obstacles that motifs share. */
#define ONLY_EXACT_MATCHES "a strategy finds only exact matches"
#define NOTHING_CAN_MATCH "nothing can match"
#define TOO_MANY_PATTERNS "a strategy takes at most 64 patterns"

/* Searching a rewritten copy of the text, with the offsets mapped back: for case, for the locale's
 * encoding, and for normal forms. A match always covers whole units of the rewriting. */
#pragma once

#include "match/matcher.h"

/* In bytes, before and after. */
enum { LONGEST_UNIT = UINT8_MAX };

/* A few bytes of text, never a line's terminator, and what replaces them. Neither is empty. */
struct rewritten_unit {
    struct span original;
    uint8_t replacement[LONGEST_UNIT];
    size_t length;
};

struct rewriter {
    const char *name;  /* in --stats, before the engine's; or NULL */
    size_t state_size; /* each thread has a state of its own, at first all zeros */

    /* Finds the first unit to change at or after `from`, which is 0 for each new text and then
     * rises. Returns false if there is none. */
    bool (*next_unit)(const struct rewriter *rewriter, void *state, struct bytes text, size_t from,
                      struct rewritten_unit *unit);

    /* Whether the character after a backslash in an expression stays out of the following unit. */
    bool keeps_escapes;

    /* If each unit is one character of UTF-8, the largest ratio of its length to its
     * replacement's. Otherwise 0, and only whole lines can be searched. */
    size_t character_ratio;
};

/* Adds the query's patterns, rewritten, to the list. */
void rewrite_patterns(const struct rewriter *rewriter, const struct query *query,
                      struct literal_list *patterns);

/* Takes over `inner`, which is for rewritten patterns. The rewriter must outlive the matcher. */
struct matcher *rewriting_matcher_new(const struct rewriter *rewriter, struct matcher *inner);

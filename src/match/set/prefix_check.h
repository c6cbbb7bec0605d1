/* A second look at a filter's candidates. It hashes the bytes at each, once for each of a few
 * string lengths, and under -w or -x tests the bytes around them. It never branches on what it
 * finds, so a false candidate costs far less than it would in the automaton. */
#pragma once

#include "match/query.h"
#include "match/set/gram_hash.h"
#include "match/vector/candidates.h"

/* The most lengths that are hashed, and the longest. Each string is entered by the longest of them
 * that it has. */
enum { PREFIX_LENGTHS = 6, LONGEST_PREFIX = 2 * GRAM_WORD };

struct hashed_prefix {
    struct gram_hash hash;
    /* The offset of a byte that is next to the match: the one after it, or else, if some strings
     * are longer than this prefix, the one before it. */
    ptrdiff_t edge;
};

struct prefix_check {
    struct hashed_prefix prefixes[PREFIX_LENGTHS];
    size_t prefix_count;
    bool two_words; /* some prefix is longer than a word */
    bool has_edges;
    uint64_t case_mask;
    unsigned shift; /* from a hash to an index */
    uint8_t *table; /* a bit for each of `prefixes` that some string has this hash by */
    uint8_t borders[BYTE_VALUES]; /* all ones for a byte that may be next to a match, else 0 */
};

/* No string is empty. The query gives the rules for case and for edges. */
void prefix_check_build(struct prefix_check *check, const struct bytes *strings, size_t count,
                        const struct query *query);

/* All zeros is also safe to free. */
void prefix_check_free(struct prefix_check *check);

/* Removes from a new list candidates at which no match starts, and returns how many. LONGEST_PREFIX
 * bytes of the text must follow each candidate. */
size_t prefix_check_run(const struct prefix_check *check, const uint8_t *text,
                        struct candidates *list);

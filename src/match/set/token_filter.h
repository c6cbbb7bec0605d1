/* The filter for -w and -x. It cuts the text into tokens, which are the runs of ASCII word bytes or
 * the lines, and looks up one hash for each. A match can start only at a token that equals its
 * string's first. Unlike the other filters, it stays as sharp however long the list is. */
#pragma once

#include "match/query.h"
#include "match/set/gram_hash.h"
#include "match/vector/vector.h"

/* Only so many bytes of a token count. */
enum { TOKEN_PREFIX = 2 * GRAM_WORD };

struct token_filter {
    const struct vector_kernels *kernels;
    enum extent extent;
    uint8_t eol;
    bool whole_strings; /* each string is just one token */
    size_t shortest;    /* of the strings' first tokens */
    uint64_t case_mask;
    struct gram_hash hashes[TOKEN_PREFIX + 1]; /* by length */
    unsigned shift;                            /* from a hash to an index */
    uint64_t *table;                           /* a bit for the hash of each string's first token */
};

/* No string is empty. Returns NULL unless the query has -w or -x and every string starts with a
 * token. */
struct token_filter *token_filter_new(const struct bytes *strings, size_t count,
                                      const struct query *query);

/* Does nothing with NULL. */
void token_filter_free(struct token_filter *filter);

/* Sets, in each of the words, the bits of the windows that pass. The first window is at `start` in
 * the text, and WORD_WINDOWS bytes follow the last. */
void token_filter_mark(const struct token_filter *filter, const uint8_t *text, size_t start,
                       struct candidate_word *words, size_t word_count);

/* PCRE2's syntax. PCRE2 itself must first have accepted the pattern: nothing here finds errors. */
#pragma once

#include "match/regex/syntax/reader.h"
#include "match/regex/syntax/tree.h"

/* From the most that a tree says about its pattern to the least. */
enum fidelity {
    TREE_IS_EXACT,
    TREE_IS_FILTER, /* it matches every line that the pattern does */
    TREE_IS_USELESS,
};

/* The caller frees the tree and the source. */
struct perl_pattern {
    struct node *tree; /* a choice, whose caseless literals are folded by CASE_BY_FOLDING */
    enum fidelity fidelity;
    const struct charset *any; /* every character, if the tree has back-references */
    struct pattern_facts facts;

    /* The pattern for PCRE2, in a form that brackets can surround from `body` on. Its anchors heed
     * PCRE2_NOTBOL and PCRE2_NOTEOL, and $ accepts a final CR if the query's rules do. */
    struct buffer source;
    size_t body; /* settings such as (*UCP) come before it */

    bool has_verbs; /* or (*NOTEMPTY), which a direct call of the JIT overlooks */
    bool has_atomic_parts;
    bool recurses;
    bool renumbers; /* (?| or (?n) has come, so later groups have other numbers than in the tree */
    bool has_word_callouts; /* each numbered by its assertion; any other has the number 0 */
};

struct perl_pattern parse_perl(struct bytes pattern, const struct query *query,
                               struct charset_pool *pool);

/* The options for PCRE2 that the query calls for. */
uint32_t perl_options(const struct query *query);

/* The characters that -w keeps away from a match, in PCRE2's syntax and as a set. */
const char *perl_word_class(const struct query *query);
const struct charset *perl_word_set(const struct query *query, struct charset_pool *pool);

/* The parts of PCRE2's syntax that hold no others, for perl_parser.c. */
#pragma once

#include "match/regex/syntax/perl_parser.h"

struct perl_parser {
    struct reader reader;
    struct charset_pool *pool;
    uint32_t options;       /* PCRE2's, as they stand at this place in the pattern */
    bool spells_out_words;  /* they are Unicode's, and so not PCRE2's */
    bool is_quoting;        /* after \Q */
    unsigned capture_count; /* so far; never too few */
    unsigned look_behinds;  /* that are open */
    size_t copied;          /* bytes of the pattern that are in result.source */
    struct perl_pattern result;
};

/* The set of what a spelling matches. NULL if PCRE2 does not take it by itself. */
const struct charset *perl_set(struct bytes spelling, uint32_t options, const struct query *query,
                               struct charset_pool *pool);

/* Reads anything but a group, a quantifier or a bar. */
struct node *parse_perl_atom(struct perl_parser *parser);

/* Notes that the tree is no truer than this, and returns a node that matches the empty string. */
struct node *perl_approximate(struct perl_parser *parser, enum fidelity fidelity);

/* A back-reference. With group 0 it stands for any text that the tree cannot describe, such as that
 * of a subroutine. */
struct node *perl_backref(struct perl_parser *parser, unsigned group);

/* Has result.source say `text` in place of the pattern from `start` up to the reader. */
void perl_rewrite(struct perl_parser *parser, size_t start, const char *text);

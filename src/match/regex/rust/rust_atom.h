/* The parts of Rust's syntax that hold no groups, for rust_parser.c. As in Perl syntax, a set is
 * spelt as an expression of PCRE2's that matches one member. */
#pragma once

#include "match/regex/rust/rust_parser.h"

/* In the order of their letters. */
#define RUST_FLAG_LETTERS "imsUuxR"
enum rust_flag {
    FLAG_CASELESS = 1,
    FLAG_LINE_ANCHORS = 2,
    FLAG_DOTALL = 4,
    FLAG_LAZY = 8,
    FLAG_UNICODE = 16,
    FLAG_VERBOSE = 32,
    FLAG_CRLF = 64,
};

struct rust_parser {
    struct reader reader; /* its query is `on_utf8` */
    struct query on_utf8;
    struct query on_bytes;
    bool reads_utf8; /* in the text */
    struct charset_pool *pool;
    unsigned flags; /* as they stand at this place in the pattern */
    unsigned depth;
    struct literal_list names;
};

/* Steps over white space, and under the flag x over comments too. */
void rust_skip_blanks(struct rust_parser *parser);

static inline void rust_skip_layout(struct rust_parser *parser) {
    if (parser->flags & FLAG_VERBOSE) {
        rust_skip_blanks(parser);
    }
}

/* Goes one level deeper, unless that is a fault. The caller lowers `depth` again. */
void rust_descend(struct rust_parser *parser);

/* A character or an escape. */
struct rust_item {
    enum { ITEM_CHARACTER, ITEM_BYTE, ITEM_SET, ITEM_ASSERTION } kind;
    uint32_t value; /* or the enum assertion, in which \A and \z are the ends of the text */
};

/* Reads one. A set's spelling is appended. */
struct rust_item rust_read_item(struct rust_parser *parser, struct buffer *spelling);

/* These append a spelling: for what follows \p, for what follows a class's [, and for all that
 * another spelling lacks. */
void rust_read_property(struct rust_parser *parser, bool negated, struct buffer *spelling);
void rust_read_class(struct rust_parser *parser, struct buffer *spelling);
void rust_spell_set(struct buffer *spelling, const char *set, bool negated);

/* Reads anything but a group, a quantifier or a bar. */
struct node *parse_rust_atom(struct rust_parser *parser);

/* A parsed regular expression. A node owns its children. */
#pragma once

#include "match/regex/charset.h"

enum node_kind {
    NODE_LITERAL, /* may be empty */
    NODE_SET,
    NODE_ASSERTION,
    NODE_SEQUENCE,
    NODE_CHOICE,
    NODE_REPEAT, /* of its one child */
    NODE_GROUP,  /* likewise */
    NODE_BACKREF,
};

enum assertion {
    AT_LINE_START,
    AT_LINE_END,
    AT_WORD_START,
    AT_WORD_END,
    AT_WORD_EDGE,
    AT_NO_WORD_EDGE,
    AFTER_NO_WORD, /* these two make -w */
    BEFORE_NO_WORD,
};

enum { MAX_BACKREF = 9 };
#define REPEAT_FOREVER UINT32_MAX

struct repeat {
    uint32_t min;
    uint32_t max; /* or REPEAT_FOREVER */
};

struct node {
    enum node_kind kind;
    union {
        struct buffer literal;
        struct charset set;
        enum assertion assertion;
        struct repeat repeat;
        unsigned group; /* the number in a back-reference; 0 for a group that none refers to */
    };
    struct node **children;
    size_t child_count;
    size_t child_capacity;
};

struct node *node_new(enum node_kind kind);
struct node *node_new_literal(struct bytes literal);
struct node *node_new_repeat(struct node *child, struct repeat repeat);

/* Takes over child. In a sequence, adjacent literals become one. */
void node_add(struct node *parent, struct node *child);

struct node *node_clone(const struct node *node);
void node_free(struct node *node);

#define ENDLESS (64 * KIB)

/* What the choice of a way to match depends on. */
struct traits {
    uint64_t weight;  /* about the bytes that PCRE2 compiles it to */
    unsigned choices; /* 0 or 1 when a backtracking matcher's first match is the longest */
    size_t longest;   /* match, in bytes; ENDLESS from that length on */
    bool has_backrefs;
    bool is_wide; /* it must treat UTF-8 sequences as characters */
};

struct traits node_traits(const struct node *node);

/* A parsed regular expression. A node owns its children, but not its set. */
#pragma once

#include "match/regex/syntax/charset.h"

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
    AT_LINE_END,   /* which may be before the CR of a CRLF */
    AT_TERMINATOR, /* which may not */
    AT_TEXT_START, /* these two are only for a search across lines */
    AT_TEXT_END,
    AT_WORD_START,
    AT_WORD_END,
    AT_WORD_EDGE,
    AT_NO_WORD_EDGE,
    AFTER_NO_WORD, /* these two make -w */
    BEFORE_NO_WORD,
    AFTER_MEMBER, /* of the node's set, which for these two need not be of words */
    BEFORE_MEMBER,
};

/* Whether AT_LINE_END holds before a final CR. */
static inline bool ends_in_crlf(const struct text_rules *rules) {
    return rules->crlf && rules->eol == '\n';
}

static inline bool word_assertion_holds(enum assertion assertion, bool after_word,
                                        bool before_word) {
    switch (assertion) {
    case AT_WORD_START:
        return !after_word && before_word;
    case AT_WORD_END:
        return after_word && !before_word;
    case AT_WORD_EDGE:
        return after_word != before_word;
    case AT_NO_WORD_EDGE:
        return after_word == before_word;
    case AFTER_NO_WORD:
        return !after_word;
    case AFTER_MEMBER:
        return after_word;
    case BEFORE_MEMBER:
        return before_word;
    default:
        return !before_word;
    }
}

enum { MAX_BACKREF = 9 };
#define REPEAT_FOREVER UINT32_MAX

struct repeat {
    uint32_t min;
    uint32_t max; /* or REPEAT_FOREVER */
    bool is_lazy;
};

struct node {
    enum node_kind kind;
    bool ignore_case;          /* of a literal, which is then folded, or a back-reference */
    const struct charset *set; /* in an assertion, the word characters; NULL if it is about lines */
    unsigned capture;          /* the number of a group whose place may be wanted; otherwise 0 */
    union {
        struct buffer literal;
        enum assertion assertion;
        struct repeat repeat;
        unsigned group; /* the number in a back-reference; 0 for a group that none refers to */
    };
    struct node **children;
    size_t child_count;
    size_t child_capacity;
};

struct node *node_new(enum node_kind kind);
struct node *node_new_literal(struct bytes literal, bool ignore_case);
struct node *node_new_set(const struct charset *set);
struct node *node_new_assertion(enum assertion assertion, const struct charset *word);
struct node *node_new_repeat(struct node *child, struct repeat repeat);

/* Takes over child. In a sequence, adjacent literals become one. */
void node_add(struct node *parent, struct node *child);

/* Takes over the node, and surrounds it with the assertions for -w or -x. */
struct node *node_within(struct node *node, enum extent extent, const struct charset *word);

/* Takes over the node, and lets each newline in its literals follow a CR. */
struct node *node_allowing_crlf(struct node *node);

/* Whether a match may hold a newline, or depend on where the text starts or ends. */
bool node_spans_lines(const struct node *node);

/* Frees the children from this index on. */
void node_truncate(struct node *node, size_t count);

struct node *node_clone(const struct node *node);
void node_free(struct node *node);

#define ENDLESS (64 * KIB)

/* What the choice of a way to match depends on. */
struct traits {
    uint64_t size;    /* characters, sets and operators, with counted repeats written out */
    uint64_t weight;  /* about the bytes that PCRE2 compiles it to */
    unsigned choices; /* 0 or 1 when a backtracking matcher's first match is the longest */
    size_t longest;   /* match, in bytes; ENDLESS from that length on */
    bool needs_text;  /* no match is empty */
    bool starts_line; /* every match does */
    bool has_backrefs;
    bool is_wide;       /* in a UTF-8 locale, it must treat sequences of bytes as characters */
    bool has_strays;    /* a literal is not valid UTF-8 */
    bool ignores_case;  /* somewhere */
    bool observes_case; /* likewise */
};

struct traits node_traits(const struct node *node);

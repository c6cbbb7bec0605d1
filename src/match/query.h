/* What to look for, as the command line gave it. */
#pragma once

#include "base/utf8.h"
#include "machine/strategy/strategy.h"
#include "match/approximate/tolerance.h"

enum syntax { SYNTAX_FIXED, SYNTAX_BASIC, SYNTAX_EXTENDED, SYNTAX_PERL, SYNTAX_RUST };

enum engine {
    ENGINE_DEFAULT, /* as ENGINE_AUTO, except that --stats measures one cursor */
    ENGINE_AUTO,
    ENGINE_STRATEGY,
    ENGINE_PCRE2,
};

/* What must surround a match. */
enum extent { EXTENT_ANY, EXTENT_WORD, EXTENT_LINE };

/* How to read the text around a match. */
struct text_rules {
    uint8_t eol;  /* newline, or NUL under -z */
    bool crlf;    /* a CR before a newline is part of the line's end */
    bool utf8;    /* the locale's characters are UTF-8; otherwise they are bytes */
    bool unicode; /* in UTF-8, words are Unicode's, and Perl's classes go beyond ASCII */

    /* The terminator, a newline, is an ordinary character, so that a match may span lines. */
    bool multiline;
    bool dotall; /* then a dot matches it too */
};

/* How to build strategies. */
struct tuning {
    enum engine engine;
    enum strategy_kind kind;
    unsigned order;        /* K; 0 lets the input's size choose */
    size_t dfa_size_limit; /* bytes of DFA states for each thread; 0 for the default */
};

/* Patterns of which any may match. */
struct alternatives {
    const struct bytes *patterns;
    size_t count;
};

/* What else must hold of a line or record that the main patterns match. */
struct conditions {
    const struct alternatives *required; /* each --and */
    size_t required_count;
    struct alternatives excluded; /* every --not */
};

struct query {
    const struct bytes *patterns; /* any may be empty; only across lines may one hold a newline */
    size_t pattern_count;         /* may be 0 */
    struct conditions conditions;
    enum syntax syntax;
    bool ignore_case;
    bool normalize;             /* a pattern matches its composed and its decomposed form */
    struct tolerance tolerance; /* only fixed strings may have any */
    enum extent extent;
    struct text_rules rules;
    struct tuning tuning;

    /* In any syntax: case is folded as in Perl's, a newline stands for itself alone, a group that
     * the pattern lacks is replaced by nothing, and no empty match is listed at the text's end. */
    bool as_ripgrep;
    bool avoids_cr; /* in Rust's syntax, a CR is taken for part of a line's end */

    bool replaces;     /* so the matches of --and are not listed */
    bool keeps_groups; /* trees and PCRE2 tell where each group is */
};

/* Whether the match at a place is the one that the pattern prefers, and not the longest. */
static inline bool has_preferences(enum syntax syntax) {
    return syntax == SYNTAX_PERL || syntax == SYNTAX_RUST;
}

/* Whether a newline in a pattern matches a CRLF too. */
static inline bool newline_takes_cr(const struct query *query) {
    return query->rules.multiline && query->rules.crlf && !query->as_ripgrep;
}

/* Whether folding the case of single bytes would miss matches of this pattern. */
static inline bool folds_beyond_ascii(const struct query *query, struct bytes pattern) {
    return query->ignore_case && query->rules.utf8 && ascii_prefix(pattern) < pattern.length;
}

/* Beyond ASCII, Perl's -w has other word characters than the engines for strings, unless both have
 * Unicode's. */
static inline bool has_perl_words(const struct query *query) {
    return query->syntax == SYNTAX_PERL && query->extent == EXTENT_WORD && query->rules.utf8 &&
           !query->rules.unicode;
}

/* Whether a pattern is valid, and surely stands for itself. */
static inline bool is_plain_pattern(const struct query *query, struct bytes pattern) {
    for (size_t i = 0; query->syntax != SYNTAX_FIXED && i < pattern.length; i++) {
        if (!ascii_is_letter(pattern.data[i]) && strchr("\\.[*^$+?{()|", pattern.data[i])) {
            return false;
        }
    }
    return !has_preferences(query->syntax) || !query->rules.utf8 ||
           utf8_valid_prefix(pattern) == pattern.length;
}

static inline bool is_beyond_ascii(const struct query *query) {
    for (size_t i = 0; i < query->pattern_count; i++) {
        if (ascii_prefix(query->patterns[i]) < query->patterns[i].length) {
            return true;
        }
    }
    return false;
}

static inline bool has_conditions(const struct query *query) {
    return query->conditions.required_count > 0 || query->conditions.excluded.count > 0;
}

/* A query's lists of patterns are the main one, that of each --and, and last that of --not. */
static inline size_t pattern_list_count(const struct query *query) {
    return query->conditions.required_count + 2;
}

static inline struct alternatives pattern_list_at(const struct query *query, size_t index) {
    const struct conditions *conditions = &query->conditions;
    return index == 0 ? (struct alternatives){query->patterns, query->pattern_count}
           : index <= conditions->required_count ? conditions->required[index - 1]
                                                 : conditions->excluded;
}

/* The same query for other patterns, and with no conditions. */
static inline struct query query_for(const struct query *query, struct alternatives others) {
    struct query part = *query;
    part.patterns = others.patterns;
    part.pattern_count = others.count;
    part.conditions = (struct conditions){0};
    return part;
}

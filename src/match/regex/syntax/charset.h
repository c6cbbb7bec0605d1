/* A set of characters: a bracket expression, a dot, \w and the like. Characters are code points in
 * a UTF-8 locale, and bytes otherwise. Membership is asked one character at a time, of the C
 * library for POSIX syntax and of PCRE2 for Perl's, so a Unicode class costs nothing to make. */
#pragma once

#include "base/byte_set.h"
#include "match/query.h"

#include <pcre2.h>

struct range {
    uint32_t first;
    uint32_t last;
};

/* The bytes beyond ASCII. */
#define HIGH_BYTES ((struct byte_set){{0, 0, UINT64_MAX, UINT64_MAX}})

struct charset {
    /* A POSIX set is described by these, and a Perl one by code that matches one member. */
    struct range *ranges;
    size_t range_count;
    size_t range_capacity;
    unsigned classes; /* a bit for each named class */
    bool has_unicode_words;
    bool negated;
    pcre2_code *code;

    bool ignore_case;
    struct text_rules rules;
    bool is_wide; /* it may contain a character of several bytes; the pool sets it for POSIX */
    struct byte_set bytes; /* the members of one byte; the pool sets it */
    bool names_eol;        /* the terminator is a member, or would be across lines; likewise */
};

void charset_add_character(struct charset *set, uint32_t character);
void charset_add_range(struct charset *set, uint32_t first, uint32_t last);

/* Adds "alpha", "digit" and so on. Returns false if there is no class of that name. */
bool charset_add_class(struct charset *set, struct bytes name);

/* For a set in a pool; any thread may ask. No set contains a stray byte, nor the terminator unless
 * matches may span lines. */
bool charset_contains(const struct charset *set, uint32_t character);

/* Whether the set holds all of a range of valid characters beyond ASCII, or none. */
bool charset_is_uniform(const struct charset *set, struct range range);

/* Of the 64 valid characters from `first` on, which are beyond ASCII, a bit for each member. */
uint64_t charset_members_from(const struct charset *set, uint32_t first);

/* Adds every byte that a member may hold. */
void charset_add_bytes_to(const struct charset *set, struct byte_set *bytes);

/* Owns the sets of a query's patterns, one for each spelling. All zeros is an empty pool. */
struct charset_pool {
    void *root; /* for tsearch */
};

/* The set that was added with this spelling, or NULL. */
const struct charset *charset_pool_find(const struct charset_pool *pool, struct bytes spelling);

/* Takes over the set's contents, and returns the pool's set for the spelling. */
const struct charset *charset_pool_add(struct charset_pool *pool, struct bytes spelling,
                                       struct charset set);

/* The members of a set in the pool that are longer than one byte. */
const struct charset *charset_pool_wide_part(struct charset_pool *pool, const struct charset *set);

void charset_pool_free(struct charset_pool *pool);

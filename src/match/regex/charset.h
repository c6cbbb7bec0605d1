/* A set of characters: a bracket expression, a dot, \w and the like. Characters are code points in
 * a UTF-8 locale, where the C library decides what is in a class, and bytes otherwise. */
#pragma once

#include "match/query.h"

struct range {
    uint32_t first;
    uint32_t last;
};

struct charset {
    struct range *ranges;
    size_t range_count;
    size_t range_capacity;
    unsigned classes; /* a bit for each named class */
    bool negated;
    bool ignore_case;
    struct text_rules rules;
};

void charset_add_character(struct charset *set, uint32_t character);
void charset_add_range(struct charset *set, uint32_t first, uint32_t last);

/* Adds "alpha", "digit" and so on. Returns false if there is no class of that name. */
bool charset_add_class(struct charset *set, struct bytes name);

/* No set contains the line terminator. */
bool charset_contains(const struct charset *set, uint32_t character);

/* Whether the set may contain a character of several bytes. */
bool charset_is_wide(const struct charset *set);

bool charset_equal(const struct charset *a, const struct charset *b);
struct charset charset_clone(const struct charset *set);
void charset_free(struct charset *set);

/* One thread's search for the occurrences of a literal, by the method that its selector chooses. */
#pragma once

#include "machine/generic.h"
#include "match/literal/selector.h"

struct literal_search {
    struct selector selector;
    struct bytes text;
    size_t windows; /* offsets of the text at which the pattern fits */
    size_t asked;   /* the last `from`; an earlier one cannot use the candidates */

    enum method method; /* that listed the candidates */
    bool certain;       /* it checked the whole pattern, so they are occurrences */
    struct candidates candidates;
    struct lanes lanes;
    struct cursor cursor;
    struct verifier_memory memory;
    bool last_matched; /* the probes' last candidate was an occurrence */
    bool crowded;      /* occurrences are too close together for lanes */

    uint64_t accesses;
};

void literal_search_init(struct literal_search *search, const struct literal *literal);
void literal_search_free(struct literal_search *search);

/* Call this before the first load; it may be called again before any other. */
void literal_search_adapt(struct literal_search *search, const struct forecast *forecast);

void literal_search_load(struct literal_search *search, struct bytes text);

/* Finds the first occurrence at or after `from`. With rising offsets the whole text takes linear
 * time. */
bool literal_search_next(struct literal_search *search, size_t from, size_t *occurrence);

/* Every byte loaded so far, by a vector or otherwise. */
uint64_t literal_search_accesses(const struct literal_search *search);

/* One thread's search for the occurrences of a literal, in whichever gear the gearbox selects. */
#pragma once

#include "match/generic.h"
#include "match/literal/gearbox.h"

struct scan {
    struct gearbox gearbox;
    struct bytes text;
    size_t windows; /* offsets of the text at which the pattern fits */
    size_t asked;   /* the last `from`; an earlier one cannot use the candidates */

    enum gear gear; /* that listed the candidates */
    bool certain;   /* it checked the whole pattern, so they are occurrences */
    struct candidates candidates;
    struct cursor cursor;
    struct verifier_memory memory;
    bool last_matched; /* the skip's last candidate was an occurrence */
    bool crowded;      /* occurrences are too close together for lanes */

    uint64_t accesses;
};

void scan_init(struct scan *scan, const struct literal *literal);
void scan_free(struct scan *scan);

/* Call this before the first load; it may be called again before any other. */
void scan_adapt(struct scan *scan, const struct forecast *forecast);

void scan_load(struct scan *scan, struct bytes text);

/* Finds the first occurrence at or after `from`. With rising offsets the whole text takes linear
 * time. */
bool scan_next(struct scan *scan, size_t from, size_t *occurrence);

/* Every byte loaded so far, by a vector or otherwise. */
uint64_t scan_accesses(const struct scan *scan);

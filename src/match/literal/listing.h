/* Lists what a machine reports. Several cursors may pass the same text, so each is given a range of
 * starts. In a set, the part of a pattern that the machine does not cover is verified here. */
#pragma once

#include "machine/generic.h"
#include "machine/set/pattern_set.h"
#include "match/literal/occurrences.h"

struct listing {
    const struct pattern_set *set; /* NULL for one string */
    struct bytes text;
    uint64_t origin; /* the offset of the text, as the list counts */
    uint64_t from;   /* occurrences that start before this are not listed */
    uint64_t to;     /* nor those from this on */
    struct occurrences *found;
};

/* Takes the reports of a transition from this window of the text. */
void listing_add(const struct listing *listing, const struct machine *machine,
                 const struct transition *step, size_t window);

/* How far past the start of its window a step may read, itself or to verify. */
static inline size_t listing_overhang(const struct pattern_set *set,
                                      const struct machine *machine) {
    return set ? machine->longest + pattern_set_longest(set) : machine->pattern_length - 1;
}

/* The generic algorithm for a set, with one plain cursor. Unless the text is the last, it stops at
 * the first step that needs more. Reads past the end are as in generic_count. */
void listing_run(const struct listing *listing, const struct machine *machine,
                 struct cursor *cursor, bool is_last);

/* Proposes where a match of a set may start: with Teddy if the model expects that to be quicker,
 * and otherwise with the filters that look the text up in tables.
 *
 * If the text gives too many false candidates, the remedies are, in order: the prefix check behind
 * the filter, more of Teddy's probes, the tables in place of Teddy, and no filter for a while. */
#pragma once

#include "match/backoff.h"
#include "match/set/filter_tables.h"

/* One thread's. All zeros, with `tables` set, is ready for set_filter_adapt. */
struct set_filter {
    const struct filter_tables *tables;
    struct nibble_probes probes; /* Teddy's; none while the tables are in use */
    bool checks_prefixes;
    struct backoff backoff;
    struct candidates candidates;
};

void set_filter_adapt(struct set_filter *filter, const struct model *model);

/* Forgets the candidates, as a new text or a step back requires. */
void set_filter_reset(struct set_filter *filter);

/* Returns an offset from `from` on, before which no match starts. Stores in *unfiltered how far
 * from there the filter is of no use, being near the end of the text or overrun with candidates. */
size_t set_filter_next(struct set_filter *filter, struct bytes text, size_t from,
                       size_t *unfiltered);

/* Whether a match starts at every candidate that is now listed. */
static inline bool set_filter_is_exact(const struct set_filter *filter) {
    return filter->tables->exact && filter->probes.count == 0;
}

/* Tells of a candidate at which no match started. */
static inline void set_filter_note_false_candidate(struct set_filter *filter) {
    backoff_charge(&filter->backoff, COST_SET_CANDIDATE);
}

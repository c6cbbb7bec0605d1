/* Proposes where a string of a set may start, with the vector skip or the gram filter: whichever
 * the model, and then the text itself, shows to be cheaper. */
#pragma once

#include "match/set/buckets.h"
#include "match/set/gram_filter.h"

/* Shared by all threads. */
struct set_filters {
    const struct vector_kernels *kernels;
    struct gram_filter grams;
    struct buckets buckets; /* has no offsets if the set is too large or the processor unable */
};

void set_filters_build(struct set_filters *filters, const struct bytes *strings, size_t count,
                       bool fold_case, bool use_vectors);
void set_filters_free(struct set_filters *filters);

/* One thread's. All zeros, with `filters` set, is ready. */
struct sieve {
    const struct set_filters *filters;
    struct nibble_probes probes; /* none while the gram filter is in use */
    double debt;                 /* nanoseconds lost to false candidates, beyond what was allowed */
    struct candidates candidates;
};

void sieve_adapt(struct sieve *sieve, const struct model *model);

/* Forgets the candidates, as a new text or a step back requires. */
void sieve_reset(struct sieve *sieve);

/* Returns an offset from `from` on, before which no string starts. Stores in *unsieved how far
 * from there the sieve is of no use, being near the end of the text or overrun with candidates. */
size_t sieve_next(struct sieve *sieve, struct bytes text, size_t from, size_t *unsieved);

/* Tells of a candidate at which no string started. */
static inline void sieve_note_false_candidate(struct sieve *sieve) {
    sieve->debt += SET_CANDIDATE_COST;
}

/* The vector filter for one pattern: which of its bytes to compare with every window of the text.
 *
 * A match with k differences has one of any k + 1 pieces of the pattern intact, so a window passes
 * if the probes of some piece all do. Without gaps it is often cheaper to probe the whole pattern
 * and let k probes fail. The model decides, and may find that no filter pays. */
#pragma once

#include "machine/model.h"
#include "match/approximate/near_set.h"
#include "match/vector/vector.h"

/* All zeros is no filter. */
struct probe_plan {
    struct tally_probes filter;
    size_t probe_count;
    size_t probe_capacity;
    size_t tally_capacity;
};

/* What plans are made from. */
struct probe_odds {
    double chance[BYTE_VALUES]; /* that a byte of text passes the test of this byte of a pattern */
    double probe_cost;          /* in nanoseconds per byte of text */
    double caution;             /* how many times more false candidates to expect than by chance */
};

void probe_odds_estimate(struct probe_odds *odds, const struct near_alphabet *alphabet,
                         const struct model *model);

/* Nanoseconds per byte of text to look for the pattern with no filter. */
double unfiltered_cost(const struct near_set *set, const struct near_pattern *pattern);

/* Nanoseconds to reject a candidate. */
double candidate_cost(const struct near_set *set, const struct near_pattern *pattern);

/* Replaces the plan. */
void probe_plan_choose(struct probe_plan *plan, const struct near_set *set,
                       const struct near_pattern *pattern, const struct probe_odds *odds);

void probe_plan_free(struct probe_plan *plan);

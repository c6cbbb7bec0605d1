/* The vector skip for a few strings: deals them into eight buckets and picks the offsets to probe.
 */
#pragma once

#include "machine/model.h"
#include "match/vector/vector.h"

/* With more strings than this the buckets let too much through to be worth trying. */
enum { MOST_BUCKETED_STRINGS = 64 };

/* Offsets are below this. A string shorter than a probe's offset passes it. */
enum { BUCKET_REACH = 16 };

/* A probe for every offset that could be used. */
struct buckets {
    struct nibble_probe at[BUCKET_REACH];
    size_t offset_count;
};

/* There are from 1 to MOST_BUCKETED_STRINGS strings, none empty. */
void buckets_fill(struct buckets *buckets, const struct bytes *strings, size_t count,
                  bool fold_case);

/* Orders the most telling probes, best first, into all of probes->probe that there are offsets
 * for, and sets probes->count to how many of them pay for themselves under the model. Returns the
 * nanoseconds per byte that the model then predicts. */
double buckets_choose(const struct buckets *buckets, const struct model *model,
                      const struct vector_kernels *kernels, struct nibble_probes *probes);

/* Nanoseconds that a candidate costs, and that a probe costs per byte. */
#define SET_CANDIDATE_COST 20.0
double nibble_probe_cost(const struct vector_kernels *kernels);

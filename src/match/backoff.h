/* The one policy for a filter that the text proves wrong, though the model chose it.
 *
 * Each false candidate is charged as waste, and each stretch of text forgives what the next best
 * way of searching it would have cost. When the waste reaches WASTE_LIMIT, the owner takes its next
 * remedy, such as one more probe. The last remedy is a pause, in which the filter is not used. */
#pragma once

#include "match/costs.h"

/* All zeros is ready. Costs are in nanoseconds. */
struct backoff {
    double waste;
    uint64_t pause; /* bytes to go before the filter is tried again */
    bool is_held;   /* no remedy is ever due, so that the benchmark can time a filter as it is */
};

static inline void backoff_charge(struct backoff *backoff, double cost) {
    backoff->waste += cost;
}

static inline void backoff_forgive(struct backoff *backoff, double allowance) {
    backoff->waste = backoff->waste > allowance ? backoff->waste - allowance : 0;
}

/* Whether it is time for a remedy. If so, the count starts again. */
static inline bool backoff_is_due(struct backoff *backoff) {
    if (backoff->waste < WASTE_LIMIT || backoff->is_held) {
        return false;
    }
    backoff->waste = 0;
    return true;
}

/* The length of a pause in which each byte is searched at this cost. */
static inline size_t pause_bytes(double cost_per_byte) {
    return (size_t)(PAUSE_TIME / cost_per_byte);
}

/* Counts bytes that were searched in a pause. */
static inline void backoff_wait(struct backoff *backoff, size_t bytes) {
    backoff->pause -= bytes < backoff->pause ? bytes : backoff->pause;
}

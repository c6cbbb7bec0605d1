/* The long-run behaviour of a Markov chain, given as a process with one choice per state. */
#pragma once

#include "machine/process.h"

#include <stdbool.h>

/* The true value lies between the two. */
struct bounds {
    double low;
    double high;
};

static inline double bounds_middle(struct bounds bounds) {
    return (bounds.low + bounds.high) / 2;
}

/* Whether the middle is good to six decimals. */
static inline bool bounds_are_tight(struct bounds bounds) {
    return bounds.high - bounds.low < 2e-7;
}

/* The mean reward per step from state 0: the sum over the states of limit frequency times reward.
 * The chain may have transient states, periods and several closed classes. Iteration stops when
 * the bounds meet, or after visiting about `effort` edges. */
struct bounds chain_gain(const struct process *chain, double effort);

/* A small seeded generator (SplitMix64), so that a seed means the same on every platform. */
#pragma once

#include "base/bytes.h"

struct random {
    uint64_t state;
};

static inline uint64_t random_next(struct random *random) {
    random->state += GOLDEN_MULTIPLIER;
    uint64_t mixed = random->state;
    mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9U;
    mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111ebU;
    return mixed ^ (mixed >> 31);
}

/* In [0, bound). */
static inline size_t random_below(struct random *random, size_t bound) {
    return (size_t)(random_next(random) % bound);
}

/* In [0, 1). */
static inline double random_fraction(struct random *random) {
    return (double)(random_next(random) >> 11) * 0x1p-53;
}

#pragma once

#include "base/bytes.h"

/* Byte values, a bit for each. All zeros is empty. */
struct byte_set {
    uint64_t bits[BYTE_VALUES / 64];
};

static inline bool byte_set_has(const struct byte_set *set, size_t byte) {
    return set->bits[byte / 64] >> byte % 64 & 1;
}

static inline void byte_set_add(struct byte_set *set, size_t byte) {
    set->bits[byte / 64] |= (uint64_t)1 << byte % 64;
}

static inline void byte_set_remove(struct byte_set *set, size_t byte) {
    set->bits[byte / 64] &= ~((uint64_t)1 << byte % 64);
}

static inline void byte_set_add_all(struct byte_set *set, const struct byte_set *more) {
    for (size_t i = 0; i < BYTE_VALUES / 64; i++) {
        set->bits[i] |= more->bits[i];
    }
}

static inline bool byte_sets_meet(const struct byte_set *a, const struct byte_set *b) {
    return (a->bits[0] & b->bits[0]) | (a->bits[1] & b->bits[1]) | (a->bits[2] & b->bits[2]) |
           (a->bits[3] & b->bits[3]);
}

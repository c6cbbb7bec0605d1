/* Numbers keys from 0 in the order in which they are first seen. Visiting the numbers in turn,
 * while adding each one's successors, is a breadth-first search. */
#pragma once

#include "base/hash_table.h"

/* Start with only the width set. */
struct numbering {
    size_t width; /* words in a key */
    uint32_t count;
    uint64_t *keys;
    size_t capacity; /* in keys */
    struct hash_table numbers;
};

/* The key's number, or HASH_ABSENT. */
uint32_t numbering_find(const struct numbering *numbering, const uint64_t *key);

/* The key's number, new if need be. The key must not point into the numbering. */
uint32_t numbering_add(struct numbering *numbering, const uint64_t *key);

/* Valid until the next addition. */
static inline const uint64_t *numbering_key(const struct numbering *numbering, uint32_t number) {
    return &numbering->keys[number * numbering->width];
}

void numbering_free(struct numbering *numbering);

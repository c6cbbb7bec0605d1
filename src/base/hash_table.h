/* Finds 32-bit values by the hashes of their keys. The owner keeps the keys, and compares them. */
#pragma once

#include "base/bytes.h"

#define HASH_ABSENT UINT32_MAX

struct hash_slot {
    uint32_t tag; /* from the hash, so that growing needs no keys; 0 if the slot is empty */
    uint32_t value;
};

/* Open addressing, at most half full. All zeros is empty. */
struct hash_table {
    struct hash_slot *slots;
    size_t slot_count;
    size_t count;
};

/* Adds a word to a hash, which starts at 0. */
static inline uint64_t hash_word(uint64_t hash, uint64_t word) {
    return (hash ^ hash >> 32 ^ word ^ word >> 29) * GOLDEN_MULTIPLIER;
}

static inline uint32_t hash_tag(uint64_t hash) {
    return (uint32_t)(hash >> 32) | 1U << 31;
}

/* The value for which has_key is true, or HASH_ABSENT. */
static inline __attribute__((always_inline)) uint32_t
hash_table_find(const struct hash_table *table, uint64_t hash,
                bool (*has_key)(uint32_t value, const void *key), const void *key) {
    for (size_t at = hash_tag(hash); table->count > 0; at++) {
        const struct hash_slot slot = table->slots[at & (table->slot_count - 1)];
        if (slot.tag == 0) {
            break;
        }
        if (slot.tag == hash_tag(hash) && has_key(slot.value, key)) {
            return slot.value;
        }
    }
    return HASH_ABSENT;
}

/* For a key that is absent. */
void hash_table_add(struct hash_table *table, uint64_t hash, uint32_t value);

void hash_table_free(struct hash_table *table);

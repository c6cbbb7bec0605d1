#include "base/numbering.h"

#include "base/alloc.h"

struct sought_key {
    const uint64_t *keys;
    const uint64_t *words;
    size_t width;
};

static inline bool has_key(uint32_t number, const void *key) {
    const struct sought_key *sought = key;
    bool same = true;
    for (size_t word = 0; word < sought->width; word++) {
        same &= sought->keys[number * sought->width + word] == sought->words[word];
    }
    return same;
}

static inline uint64_t hash_of(const uint64_t *key, size_t width) {
    uint64_t hash = 0;
    for (size_t word = 0; word < width; word++) {
        hash = hash_word(hash, key[word]);
    }
    return hash;
}

static inline __attribute__((always_inline)) uint32_t find(const struct numbering *numbering,
                                                           const uint64_t *key, size_t width) {
    return hash_table_find(&numbering->numbers, hash_of(key, width), has_key,
                           &(struct sought_key){numbering->keys, key, width});
}

/* One-word keys are the hot case, compiled apart. */
uint32_t numbering_find(const struct numbering *numbering, const uint64_t *key) {
    return numbering->width == 1 ? find(numbering, key, 1) : find(numbering, key, numbering->width);
}

uint32_t numbering_add(struct numbering *numbering, const uint64_t *key) {
    const uint32_t known = numbering_find(numbering, key);
    if (known != HASH_ABSENT) {
        return known;
    }
    const size_t width = numbering->width;
    numbering->keys = xgrow(numbering->keys, &numbering->capacity, (size_t)numbering->count + 1,
                            width * sizeof *key);
    memcpy(&numbering->keys[numbering->count * width], key, width * sizeof *key);
    hash_table_add(&numbering->numbers, hash_of(key, width), numbering->count);
    return numbering->count++;
}

void numbering_free(struct numbering *numbering) {
    free(numbering->keys);
    hash_table_free(&numbering->numbers);
    *numbering = (struct numbering){.width = numbering->width};
}

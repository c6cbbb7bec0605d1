#include "index/layout.h"

_Static_assert(sizeof(struct index_header) == 72 + 8 * BUCKETS &&
                   sizeof(struct indexed_file) == 64 && sizeof(struct chunk) == 8,
               "the layout has no padding");

/* A change to either argument alone always changes the result. */
static uint64_t absorb(uint64_t sum, uint64_t word) {
    sum = (sum ^ word) * GOLDEN_MULTIPLIER;
    return sum ^ sum >> 29;
}

/* Several sums are kept, so that their multiplications overlap. */
uint64_t index_checksum(const void *data, size_t length) {
    enum { SUMS = 8 };
    const uint8_t *bytes = data;
    uint64_t sums[SUMS] = {0};
    size_t at = 0;
    for (; length - at >= sizeof sums; at += sizeof sums) {
#pragma GCC unroll 8
        for (size_t i = 0; i < SUMS; i++) {
            uint64_t word;
            memcpy(&word, bytes + at + i * sizeof word, sizeof word);
            sums[i] = absorb(sums[i], word);
        }
    }
    uint64_t sum = absorb(1, length);
    for (size_t i = 0; i < SUMS; i++) {
        sum = absorb(sum, sums[i]);
    }
    for (; at < length; at++) {
        sum = absorb(sum, bytes[at]);
    }
    return sum;
}

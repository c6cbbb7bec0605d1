/* The kernels of vector.h, written once for every instruction set. The file that includes this
 * defines:
 *
 *   KERNELS, LEVEL, NARROWER  the vector_kernels to define, its name and its `narrower`
 *   TARGET                    the attribute that enables its instructions
 *   vector                    bytes side by side, with & | ^ ~ and, where no byte overflows, +
 *   high_bits(v)              the top bit of each byte, the first in memory lowest
 *   lesser(a, b)              with HAS_VECTORS: each byte's unsigned minimum
 *   look_up(table, v)         with HAS_LOOK_UP: table[byte] for each byte, which is below 16
 *
 * HAS_VECTORS says that `vector` is a GNU vector. If not, the file defines repeat and within too.
 * Then, and with HAS_MASKS, it has its own zero_bytes and count_equal. */
#pragma once

#include "match/vector/levels.h"

#define INLINE static inline __attribute__((always_inline)) TARGET
#define UNROLL _Pragma("GCC unroll 8")

enum { WIDTH = sizeof(vector), HIGH_BIT = 0x80 };

#define ALL_BYTES (UINT64_MAX >> (64 - WIDTH))

#if defined(HAS_VECTORS) && !defined(HAS_MASKS)
INLINE uint64_t zero_bytes(vector v) {
    return high_bits((vector)(v == 0));
}

/* Adds one to each byte of the tally where a and b are equal. */
INLINE vector count_equal(vector tally, vector a, vector b) {
    return tally - (vector)(a == b);
}
#endif

#ifdef HAS_VECTORS
INLINE vector splat(uint8_t byte) {
    return (vector){0} + byte;
}

/* The four bytes, over and over. */
INLINE vector repeat(uint32_t four) {
    typedef uint32_t fours __attribute__((vector_size(WIDTH)));
    return (vector)((fours){0} + four);
}

/* Sets the top bit of each byte that is in the range. */
INLINE vector within(vector v, struct byte_range range) {
    return (vector)(v - range.first <= (uint8_t)(range.last - range.first));
}
#else
INLINE vector splat(uint8_t byte) {
    return repeat(byte * 0x01010101U);
}
#endif

INLINE vector load(const uint8_t *bytes) {
    vector loaded;
    memcpy(&loaded, bytes, sizeof loaded);
    return loaded;
}

#include "match/vector/residue_kernels.h"
#include "match/vector/skip_kernels.h"
#include "match/vector/stream_kernels.h"

static TARGET size_t count_byte(struct bytes text, uint8_t byte) {
    size_t count = 0;
    size_t at = 0;
    if (text.length < WIDTH) {
        for (; at < text.length; at++) {
            count += text.data[at] == byte;
        }
        return count;
    }
    const vector wanted = splat(byte);
    const size_t last = text.length - WIDTH;
    for (; at < last; at += WIDTH) {
        count += (size_t)__builtin_popcountll(zero_bytes(load(text.data + at) ^ wanted));
    }
    const uint64_t uncounted = zero_bytes(load(text.data + last) ^ wanted) >> (at - last);
    return count + (size_t)__builtin_popcountll(uncounted);
}

const struct vector_kernels KERNELS = {
    .name = LEVEL,
    .width = WIDTH,
    .narrower = NARROWER,
    .count_byte = count_byte,
    .skip_tallies = skip_tallies,
    .select_ranges = select_ranges,
    .unwrap_lines = unwrap_lines,
    .translate = translate,
#ifdef HAS_VECTORS
    .skip_bytes = skip_bytes,
#endif
#ifdef HAS_LOOK_UP
    .skip_nibbles = skip_nibbles,
    .classify = classify,
    .advance = advance,
    .spread = spread,
#endif
};

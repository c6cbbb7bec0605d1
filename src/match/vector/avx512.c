#include "match/vector/levels.h"

#ifdef VECTOR_X86

/* The tests supply these, to run this file on processors that lack the instructions. */
#ifndef TARGET
#include <immintrin.h>

#define KERNELS avx512_kernels
#define TARGET __attribute__((target("avx512f,avx512bw,popcnt")))
#endif

#define LEVEL "avx512"
#define NARROWER &avx2_kernels
#define HAS_VECTORS
#define HAS_MASKS
#define HAS_LOOK_UP

typedef uint8_t vector __attribute__((vector_size(64)));

static inline TARGET uint64_t high_bits(vector v) {
    return _mm512_movepi8_mask((__m512i)v);
}

static inline TARGET uint64_t zero_bytes(vector v) {
    return _mm512_cmpeq_epi8_mask((__m512i)v, _mm512_setzero_si512());
}

static inline TARGET vector lesser(vector a, vector b) {
    return (vector)_mm512_min_epu8((__m512i)a, (__m512i)b);
}

static inline TARGET vector count_equal(vector tally, vector a, vector b) {
    const uint64_t equal = _mm512_cmpeq_epi8_mask((__m512i)a, (__m512i)b);
    return (vector)_mm512_mask_add_epi8((__m512i)tally, equal, (__m512i)tally, _mm512_set1_epi8(1));
}

static inline TARGET vector look_up(const uint8_t *table, vector v) {
    const __m512i repeated = _mm512_broadcast_i32x4(_mm_loadu_si128((const void *)table));
    return (vector)_mm512_shuffle_epi8(repeated, (__m512i)v);
}

#include "match/vector/kernels.h"

#endif

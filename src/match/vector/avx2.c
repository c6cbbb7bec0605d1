#include "match/vector/levels.h"

#ifdef VECTOR_X86

#include <immintrin.h>

#define KERNELS avx2_kernels
#define TARGET __attribute__((target("avx2,popcnt")))
#define LEVEL "avx2"
#define NARROWER &sse2_kernels
#define HAS_VECTORS
#define HAS_LOOK_UP

typedef uint8_t vector __attribute__((vector_size(32)));

static inline TARGET uint64_t high_bits(vector v) {
    return (uint32_t)_mm256_movemask_epi8((__m256i)v);
}

static inline TARGET vector lesser(vector a, vector b) {
    return (vector)_mm256_min_epu8((__m256i)a, (__m256i)b);
}

static inline TARGET vector look_up(const uint8_t *table, vector v) {
    const __m256i repeated = _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)table));
    return (vector)_mm256_shuffle_epi8(repeated, (__m256i)v);
}

#include "match/vector/kernels.h"

#endif

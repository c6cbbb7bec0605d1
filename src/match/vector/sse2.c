#include "match/vector/levels.h"

#ifdef VECTOR_X86

#include <emmintrin.h>

#define KERNELS sse2_kernels
#define TARGET __attribute__((target("sse2")))
#define LEVEL "sse2"
#define NARROWER NULL
#define HAS_VECTORS

typedef uint8_t vector __attribute__((vector_size(16)));

static inline TARGET uint64_t high_bits(vector v) {
    return (uint32_t)_mm_movemask_epi8((__m128i)v);
}

static inline TARGET vector lesser(vector a, vector b) {
    return (vector)_mm_min_epu8((__m128i)a, (__m128i)b);
}

#include "match/vector/kernels.h"

#endif

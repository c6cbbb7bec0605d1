#include "match/vector/levels.h"

#ifdef VECTOR_NEON

#include <arm_neon.h>

#define KERNELS neon_kernels
#define TARGET /* every 64-bit ARM processor has NEON */
#define LEVEL "neon"
#define NARROWER NULL
#define HAS_VECTORS
#define HAS_LOOK_UP

typedef uint8_t vector __attribute__((vector_size(16)));

static inline TARGET uint64_t high_bits(vector v) {
    /* No instruction gathers the bits: move each to its own place in a byte, and add up each half.
     */
    const int8x16_t places = {0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 2, 3, 4, 5, 6, 7};
    const uint8x16_t bits = vshlq_u8((uint8x16_t)(v >> 7), places);
    return vaddv_u8(vget_low_u8(bits)) | (uint64_t)vaddv_u8(vget_high_u8(bits)) << 8;
}

static inline TARGET vector lesser(vector a, vector b) {
    return (vector)vminq_u8((uint8x16_t)a, (uint8x16_t)b);
}

static inline TARGET vector look_up(const uint8_t *table, vector v) {
    return (vector)vqtbl1q_u8(vld1q_u8(table), (uint8x16_t)v);
}

#include "match/vector/kernels.h"

#endif

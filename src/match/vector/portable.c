/* Eight bytes at a time in an ordinary integer. It has no skip for fixed strings, which lanes and
 * the hash filters search more quickly. */
#include "match/vector/levels.h"

#define KERNELS portable_kernels
#define TARGET
#define LEVEL "portable"
#define NARROWER NULL

typedef uint64_t vector;

#define TOPS (EACH_BYTE << 7)

static inline vector repeat(uint32_t four) {
    return (uint64_t)four << 32 | four;
}

static inline uint64_t high_bits(vector v) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    v = __builtin_bswap64(v);
#endif
    /* The product has the eight bits side by side in its top byte. */
    return (v & TOPS) * UINT64_C(0x0002040810204081) >> 56;
}

/* These two answer in the top bit of each byte. */
static inline vector is_zero(vector v) {
    return ~(((v & ~TOPS) + ~TOPS) | v) & TOPS;
}

static inline vector is_at_least(vector a, vector b) {
    return (a & ~b) | (~(a ^ b) & ((a | TOPS) - (b & ~TOPS)));
}

static inline uint64_t zero_bytes(vector v) {
    return high_bits(is_zero(v));
}

static inline vector within(vector v, struct byte_range range) {
    return is_at_least(v, range.first * EACH_BYTE) & is_at_least(range.last * EACH_BYTE, v);
}

static inline vector count_equal(vector tally, vector a, vector b) {
    return tally + (is_zero(a ^ b) >> 7);
}

#include "match/vector/kernels.h"

#include "match/vector/levels.h"

#include <stdlib.h>

size_t vector_levels(const struct vector_kernels *levels[MAX_VECTOR_LEVELS]) {
    size_t count = 0;
    levels[count++] = &portable_kernels;
#if defined(VECTOR_X86)
    if (__builtin_cpu_supports("sse2")) {
        levels[count++] = &sse2_kernels;
    }
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("popcnt")) {
        levels[count++] = &avx2_kernels;
        if (__builtin_cpu_supports("avx512bw")) {
            levels[count++] = &avx512_kernels;
        }
    }
#elif defined(VECTOR_NEON)
    levels[count++] = &neon_kernels;
#endif
    return count;
}

const struct vector_kernels *vector_best(void) {
    const struct vector_kernels *levels[MAX_VECTOR_LEVELS];
    const size_t count = vector_levels(levels);
    const char *cap = getenv("KGREP_CPU");
    for (size_t i = 0; cap && i < count; i++) {
        if (strcmp(cap, levels[i]->name) == 0) {
            return levels[i];
        }
    }
    return levels[count - 1];
}

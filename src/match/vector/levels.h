/* One instance of kernels.h per instruction set; each exists only on its own architecture. */
#pragma once

#include "match/vector/vector.h"

#if defined(__x86_64__) || defined(__i386__)
#define VECTOR_X86
#elif defined(__aarch64__) && defined(__ARM_NEON) && !defined(__ARM_BIG_ENDIAN)
#define VECTOR_NEON
#endif

extern const struct vector_kernels portable_kernels;
extern const struct vector_kernels sse2_kernels;
extern const struct vector_kernels avx2_kernels;
extern const struct vector_kernels avx512_kernels;
extern const struct vector_kernels neon_kernels;

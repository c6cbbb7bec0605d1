/* The AVX-512 kernels on any x86 processor, with SIMDe standing in for the instructions. */
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

#include "match/vector/vector.h"

extern const struct vector_kernels emulated_avx512_kernels;

#define TARGET
#define KERNELS emulated_avx512_kernels
#include "match/vector/avx512.c" // NOLINT(bugprone-suspicious-include)

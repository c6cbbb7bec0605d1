#include "input/quota.h"

#include <inttypes.h>

static uint64_t current_limit(const struct expansion *expansion) {
    if (expansion->limit > 0) {
        return expansion->limit;
    }
    const uint64_t size = expansion->file_size > 0 ? expansion->file_size : expansion->file_bytes;
    uint64_t limit;
    if (__builtin_mul_overflow(size, (uint64_t)UNWRAP_EXPANSION_RATIO, &limit)) {
        return UINT64_MAX;
    }
    return limit > UNWRAP_EXPANSION_FLOOR ? limit : UNWRAP_EXPANSION_FLOOR;
}

size_t quota_admit(struct quota *quota, size_t count, struct fault *fault) {
    const uint64_t limit = current_limit(quota->expansion);
    if (count > limit - quota->used) {
        count = (size_t)(limit - quota->used);
        *fault = (struct fault){0}; /* any damage lies past the limit */
        fault_raise(fault, SEVERITY_ERROR,
                    "expands to more than %" PRIu64 " bytes; raise --max-expansion to search on",
                    limit);
        fault->ends_file = true;
    }
    quota->used += count;
    return count;
}

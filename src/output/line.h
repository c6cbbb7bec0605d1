/* A line on its way to be printed. */
#pragma once

#include "base/bytes.h"

struct line {
    struct bytes text; /* with its terminator */
    bool unterminated; /* the input ended without one; it was added */
    bool selected;     /* otherwise it is context */
    uint64_t number;
    uint64_t offset;
    const struct span *matches; /* in text, by rising start; none is empty */
    size_t match_count;
};

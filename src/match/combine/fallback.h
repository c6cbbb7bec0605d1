#pragma once

#include "match/matcher.h"

/* A matcher that asks `second`, which has the same matches, whenever `first` gives up. Takes over
 * both. */
struct matcher *fallback_matcher_new(struct matcher *first, struct matcher *second);

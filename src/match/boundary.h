/* The edges that -w and -x ask of a match. The text's own ends count as edges of both kinds. */
#pragma once

#include "match/matcher.h"

/* Whether the match is surrounded as `extent` requires. */
bool boundary_accepts(enum extent extent, const struct text_rules *rules, struct bytes text,
                      struct span match);

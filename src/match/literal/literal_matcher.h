#pragma once

#include "match/matcher.h"

/* The matcher for one fixed string that is not empty, in place of the query's own patterns. */
struct matcher *literal_matcher_new(const struct query *query, struct bytes pattern);

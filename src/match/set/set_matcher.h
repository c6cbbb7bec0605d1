#pragma once

#include "match/matcher.h"

/* The matcher for any number of fixed strings, none empty, in place of the query's own patterns.
 * The strings are put in another order, and must outlive the matcher. */
struct matcher *set_matcher_new(const struct query *query, struct bytes *strings, size_t count);

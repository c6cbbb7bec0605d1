#pragma once

#include "match/matcher.h"

/* A matcher for any number of fixed strings of any length; query->syntax is ignored. Only ASCII
 * letters have case here. The patterns' bytes must outlive the matcher; the query need not. */
struct matcher *fixed_matcher_new(const struct query *query);

/* --and and --not: lines that several matchers all match, and that another does not. */
#pragma once

#include "match/matcher.h"

/* Takes over the list, of which the first `required` must match a line and the others must not. Its
 * matches are those of the required ones. */
struct matcher *conjunction_matcher_new(struct matcher_list list, size_t required);

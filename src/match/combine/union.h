/* Several matchers as one, for patterns that no single engine can take together. */
#pragma once

#include "match/matcher.h"

/* Takes over a list that is not empty. Of matches with the same start, the longest wins. */
struct matcher *union_matcher_new(struct matcher_list list);

/* These two treat the first `count` parts of any matcher as a union. */
void name_as_union(struct matcher *matcher, size_t count);
enum find_result ask_as_union(struct finder *finder, size_t count, enum question question,
                              size_t from, struct span *place);

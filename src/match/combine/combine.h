/* Matchers that are made of others, and the one that matches everywhere. */
#pragma once

#include "match/matcher.h"

/* Several matchers as one, for patterns that no single engine can take together. Takes over a list
 * that is not empty. Of matches with the same start, the longest wins. */
struct matcher *union_matcher_new(struct matcher_list list);

/* These two treat the first `count` parts of any matcher as a union. */
void name_as_union(struct matcher *matcher, size_t count);
const struct cached_answer *ask_as_union(struct finder *finder, size_t count,
                                         enum question question, size_t from);

/* --and and --not. Takes over the list, of which the first `required` must match a line and the
 * others must not. Its matches are those of the required ones. */
struct matcher *conjunction_matcher_new(struct matcher_list list, size_t required);

/* Lets a quick matcher pick the lines that a slower one looks at. The filter, which never fails,
 * must match every line that `inner` does. It is left out for the first `grace` bytes that each
 * thread searches. Takes over both matchers. */
struct matcher *prefilter_matcher_new(struct matcher *inner, struct matcher *filter, size_t grace);

/* A matcher that asks `second`, which has the same matches, whenever `first` gives up. Takes over
 * both. */
struct matcher *fallback_matcher_new(struct matcher *first, struct matcher *second);

/* The matcher for the empty string. It has no name of its own in --stats. */
struct matcher *empty_matcher_new(const struct query *query);

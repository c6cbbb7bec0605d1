/* Finds the groups within a match that is already known. The groups of several patterns are
 * numbered on from one to the next, from 1. */
#pragma once

#include "match/matcher.h"

/* Threads share this, and each has a finder of its own. */
struct groups;
struct group_finder;

/* The query is valid, and its patterns must outlive the result. */
struct groups *groups_new(const struct query *query);
void groups_free(struct groups *groups);

size_t groups_count(const struct groups *groups);

/* The first group after `after` that has this name, which is not empty; or 0. */
size_t groups_find_name(const struct groups *groups, struct bytes name, size_t after);

struct group_finder *group_finder_new(const struct groups *groups);
void group_finder_free(struct group_finder *finder);

/* As finder_load and finder_expect_more. */
void group_finder_load(struct group_finder *finder, struct bytes text, bool more_follows);

/* For the match that a search from `from` has found. Returns NULL, or why it cannot. */
const char *group_finder_find(struct group_finder *finder, size_t from, struct span match);

/* Where a group was in that match. Both ends are NOWHERE if it took no part. */
struct span group_finder_span(const struct group_finder *finder, size_t group);

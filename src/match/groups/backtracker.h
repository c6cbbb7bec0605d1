/* Follows the paths of an NFA one at a time, in order of preference, to tell where its groups are.
 * It never comes back to a choice at the same offset, so its time is linear unless the tree has
 * back-references. */
#pragma once

#include "match/matcher.h"
#include "match/regex/dfa/alphabet.h"

/* For one thread. */
struct backtracker;

/* The alphabet is the tree's, and must outlive the result. */
struct backtracker *backtracker_new(const struct node *tree, const struct alphabet *alphabet);
void backtracker_free(struct backtracker *backtracker);

/* Finds the preferred way to match exactly this part of the text. */
enum find_result backtracker_match(struct backtracker *backtracker, struct bytes text,
                                   struct span match);

/* Where a group, from 1, was in that. Both ends are NOWHERE if it took no part. */
struct span backtracker_group(const struct backtracker *backtracker, size_t group);

/* Sets match->end to that of the longest match from match->start. */
enum find_result backtracker_extend(struct backtracker *backtracker, struct bytes text,
                                    bool more_follows, struct span *match);

#define BACKTRACKER_FAILURE "exceeded the limits of backtracking"

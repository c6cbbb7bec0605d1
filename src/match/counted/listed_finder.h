/* A finder that does not search: it answers from the occurrences that a counted search has listed,
 * and applies only -w and -x to them. */
#pragma once

#include "match/counted/strategy_patterns.h"
#include "match/literal/occurrences.h"

/* The query and its patterns must outlive the finder. */
struct finder *listed_finder_new(const struct query *query,
                                 const struct strategy_patterns *patterns);

/* Says where the text that is loaded next starts, among the offsets of the list. */
void listed_finder_place(struct finder *base, const struct occurrences *list, uint64_t origin);

/* Whether the list tells every match in this text. It does not if the text has a form of a letter
 * that the patterns leave out. */
bool listed_finder_suffices(const struct finder *finder, struct bytes text);

/* A finder that does not search: it answers from the occurrences that a counted search has listed,
 * and applies only -w and -x to them. */
#pragma once

#include "match/literal/occurrences.h"

/* The query is one fixed string, and must outlive the finder. */
struct finder *listed_finder_new(const struct query *query);

/* Says where the text that is loaded next starts, among the offsets of the list. */
void listed_finder_place(struct finder *base, const struct occurrences *list, uint64_t origin);

/* Whether the list holds every match in this text. Under -i in UTF-8 it lacks those that are spelt
 * with a dotless i or a long s, since a strategy folds single bytes. */
bool listed_finder_suffices(const struct finder *finder, struct bytes text);

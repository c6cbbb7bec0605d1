/* Finds the lines that match an expression, for one thread, by whichever method is cheapest on the
 * text at hand: the DFA around each occurrence of a required string, the DFA behind each end that
 * bit streams propose but cannot prove, or the DFA on everything, in lanes. */
#pragma once

#include "match/regex/skip/plan.h"

struct skipper;

/* Little is allocated until a method needs it. */
struct skipper *skipper_new(const struct skip_plan *plan);
void skipper_free(struct skipper *skipper);

/* These three are as a finder's. */
void skipper_adapt(struct skipper *skipper, const struct forecast *forecast);
void skipper_load(struct skipper *skipper, struct bytes text);
bool skipper_find(struct skipper *skipper, size_t from, size_t *inside);

/* An offset at or after `from`, such that every match that starts at or after `from` ends at or
 * after it. It is past the end of the text if there is no such match. */
size_t skipper_earliest_end(struct skipper *skipper, size_t from);

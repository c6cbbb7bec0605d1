/* Chooses and builds the strategy for a set. Its window is the same first positions of each
 * pattern.
 */
#pragma once

#include "machine/set/pattern_set.h"
#include "match/literal/plan.h"

/* The strategy that the tuning names, or else the heuristic of the highest default order. If the
 * states are too many it lowers the order, and then shortens the window. Unless the tuning names
 * the strategy, each attempt may take `allowed` nanoseconds; with 0 the plan is the cheapest there
 * is. */
void set_plan_build(struct plan *plan, const struct pattern_set *set, const struct tuning *tuning,
                    const struct model *model, double allowed);

/* Bytes per access under the model, with the accesses that verify. */
double set_plan_speed(const struct plan *plan, const struct pattern_set *set,
                      const struct model *model);

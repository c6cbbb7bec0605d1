/* Chooses and builds the strategy for one fixed string. */
#pragma once

#include "match/matcher.h"

struct plan {
    struct machine machine;  /* finds the window; the rest of the pattern is verified */
    struct span window;      /* within the pattern; all of it when the budget allows */
    enum strategy_kind kind; /* what was built, which the budget may make less than was asked */
    unsigned order;
};

/* Spends on building what a search of forecast->bytes with the strategy alone can repay, unless
 * the tuning names an order. Free the result with machine_free(&plan->machine). */
void plan_build(struct plan *plan, struct bytes pattern, bool fold_case,
                const struct tuning *tuning, const struct forecast *forecast);

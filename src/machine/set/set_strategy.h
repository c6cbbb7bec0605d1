/* Strategies for a set: the K-Heuristic, and the Fastest where all the states can be listed. */
#pragma once

#include "machine/markov/bounds.h"
#include "machine/set/set_machine.h"
#include "machine/strategy/strategy.h"

struct set_request {
    const struct cut_set *cut;
    const struct model *model;
    enum strategy_kind kind; /* not STRATEGY_REFINED */
    unsigned order;
    unsigned horizon; /* 0 for the default */
    bool reads_far;   /* the Fastest may read any position, not only the near ones */
    double allowed;   /* nanoseconds for building */
};

/* Returns false, and no machine, if the states are too many. That depends on the request alone, not
 * on the model or the clock. For the Fastest, sets *optimum as fastest_build does. */
bool set_strategy_build(const struct set_request *request, struct machine *machine,
                        struct bounds *optimum);

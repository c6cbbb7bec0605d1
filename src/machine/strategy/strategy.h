/* Strategies: machines whose state is the set of window positions known to match. */
#pragma once

#include "machine/machine.h"
#include "machine/model.h"

enum { STRATEGY_MAX_LENGTH = 64 };

/* Nanoseconds. */
#define STRATEGY_LONGEST_BUILD 6e9

enum strategy_kind { STRATEGY_HEURISTIC, STRATEGY_FASTEST, STRATEGY_REFINED };

struct strategy_request {
    struct bytes pattern; /* not empty */
    bool fold_case;       /* the two cases of an ASCII letter are one symbol */
    const struct model *model;
    enum strategy_kind kind;
    unsigned order;   /* the heuristic's K, from 1 */
    unsigned horizon; /* steps that the heuristic looks ahead; 0 means K + 10 */
};

const char *strategy_kind_name(enum strategy_kind kind);

/* Whether the request is within the limits on length, time and memory. Ignores the model. */
bool strategy_fits_budget(const struct strategy_request *request);

/* Roughly how many nanoseconds building takes, from the request's size alone. */
double strategy_build_cost(const struct strategy_request *request);

/* Builds a request that fits the budget. The machine is valid whatever the model says, and holds
 * only reachable states, in breadth-first order. */
void strategy_build(const struct strategy_request *request, struct machine *machine);

/* The asymptotic speed of a strategy: bytes per access on a text drawn from the model. */
double strategy_speed(const struct machine *strategy, const struct model *model);

#include "machine/strategy.h"

#include "machine/heuristic.h"
#include "machine/speed.h"

_Static_assert((int)STRATEGY_MAX_LENGTH == (int)LATTICE_MAX_LENGTH, "a state is one word");

/* A choice takes up to some 100 bytes with its edges. */
static const double MAX_CHOICES = 5.5e6;
static const double MAX_NANOSECONDS = 6e9;

const char *strategy_kind_name(enum strategy_kind kind) {
    static const char *const names[] = {[STRATEGY_HEURISTIC] = "heuristic",
                                        [STRATEGY_FASTEST] = "fastest",
                                        [STRATEGY_REFINED] = "refined"};
    return names[kind];
}

static unsigned horizon_of(const struct strategy_request *request) {
    return request->horizon ? request->horizon
                            : heuristic_default_horizon(request->pattern.length, request->order);
}

double strategy_build_cost(const struct strategy_request *request) {
    const double choices = sublattice_choice_count(request->pattern.length, request->order);
    return 2000 + choices * (100 + 6.0 * horizon_of(request));
}

bool strategy_fits_budget(const struct strategy_request *request) {
    return request->kind == STRATEGY_HEURISTIC && request->pattern.length <= STRATEGY_MAX_LENGTH &&
           sublattice_choice_count(request->pattern.length, request->order) <= MAX_CHOICES &&
           strategy_build_cost(request) <= MAX_NANOSECONDS;
}

void strategy_build(const struct strategy_request *request, struct machine *machine) {
    struct lattice lattice;
    lattice_init(&lattice, request->pattern, request->fold_case, request->model);
    heuristic_build(&lattice, request->order, horizon_of(request), machine);
}

double strategy_speed(const struct machine *strategy, const struct model *model) {
    return bounds_middle(standard_speed(strategy, model, EFFORT_ESTIMATE));
}

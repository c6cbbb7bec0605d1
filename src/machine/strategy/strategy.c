#include "machine/strategy/strategy.h"

#include "machine/markov/speed.h"
#include "machine/strategy/fastest.h"
#include "machine/strategy/heuristic.h"
#include "machine/strategy/refined.h"

#include <assert.h>

_Static_assert((int)STRATEGY_MAX_LENGTH == (int)LATTICE_MAX_LENGTH, "a state is one word");

/* The most that building a heuristic may take. A choice, which is a state with one position that it
 * may read, needs about 100 bytes with its edges. */
static const double MAX_CHOICES = 5.5e6;

/* With more choices than this they outgrow the cache, and each takes twice as long. */
static const double CHOICES_IN_CACHE = 4e5;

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

/* The factors in these estimates are fitted to measurements. */
static double heuristic_cost(const struct strategy_request *request) {
    const size_t length = request->pattern.length;
    const double choices = sublattice_choice_count(length, request->order);
    const double cache_misses = choices > CHOICES_IN_CACHE ? 2 : 1;
    const double extraction = 300 * sublattice_state_count(length, 1);
    return 3000 + extraction + cache_misses * choices * (100 + 6.0 * horizon_of(request));
}

static double whole_lattice_choices(size_t length) {
    return sublattice_choice_count(length, STRATEGY_MAX_LENGTH);
}

static double refined_cost(const struct strategy_request *request) {
    const struct strategy_request floor = {.pattern = request->pattern,
                                           .order = REFINED_FLOOR_ORDER};
    const double whole = 2000 * whole_lattice_choices(request->pattern.length);
    const double length = (double)request->pattern.length;
    const double part = 1e6 * length + 60 * length * length * length * length;
    return heuristic_cost(&floor) + (whole < part ? whole : part);
}

double strategy_build_cost(const struct strategy_request *request) {
    if (request->kind == STRATEGY_FASTEST) {
        return 20000 + 120 * whole_lattice_choices(request->pattern.length);
    }
    return request->kind == STRATEGY_REFINED ? refined_cost(request) : heuristic_cost(request);
}

bool strategy_fits_budget(const struct strategy_request *request) {
    const size_t length = request->pattern.length;
    if (length > (request->kind == STRATEGY_FASTEST ? FASTEST_MAX_LENGTH : STRATEGY_MAX_LENGTH)) {
        return false;
    }
    return request->kind != STRATEGY_HEURISTIC ||
           (sublattice_choice_count(length, request->order) <= MAX_CHOICES &&
            heuristic_cost(request) <= STRATEGY_LONGEST_BUILD);
}

void strategy_build(const struct strategy_request *request, struct machine *machine) {
    assert(strategy_fits_budget(request));
    struct lattice lattice;
    lattice_init(&lattice, request->pattern, request->fold_case, request->model);
    switch (request->kind) {
    case STRATEGY_HEURISTIC:
        heuristic_build(&lattice, request->order, horizon_of(request), machine);
        break;
    case STRATEGY_FASTEST:
        fastest_build(&lattice, machine);
        break;
    case STRATEGY_REFINED:
        refined_build(&lattice, machine);
        break;
    }
}

double strategy_speed(const struct machine *strategy, const struct model *model) {
    return bounds_middle(standard_speed(strategy, model, EFFORT_ESTIMATE));
}

#include "match/counted/set_plan.h"

#include "machine/set/set_strategy.h"
#include "match/costs.h"

#include <float.h>

/* Replaces the plan, unless the states are too many. */
static bool attempt(struct plan *plan, const struct pattern_set *set, struct set_request request,
                    size_t depth) {
    struct cut_set cut;
    cut_set_init(&cut, set, depth);
    request.cut = &cut;
    struct machine machine;
    if (!set_strategy_build(&request, &machine, &(struct bounds){0, 0})) {
        return false;
    }
    machine_free(&plan->machine);
    *plan = (struct plan){machine, {0, cut.longest}, request.kind, request.order, NULL};
    return true;
}

/* A failure costs all the time allowed, so this works upwards and stops at the first. */
static void build_lesser(struct plan *plan, const struct pattern_set *set,
                         struct set_request request) {
    const unsigned failed_order = request.order;
    const size_t longest = min_size(pattern_set_longest(set), SET_MAX_DEPTH);
    request.order = 1;
    attempt(plan, set, (struct set_request){.model = request.model, .order = 1, .allowed = DBL_MAX},
            1);
    for (size_t depth = 1; depth < longest;) {
        depth = min_size(depth + (depth + 1) / 2, longest);
        if ((depth == longest && failed_order == 1) || !attempt(plan, set, request, depth)) {
            return;
        }
    }
    while (++request.order < failed_order && attempt(plan, set, request, longest)) {
    }
}

void set_plan_build(struct plan *plan, const struct pattern_set *set, const struct tuning *tuning,
                    const struct model *model, double allowed) {
    const bool is_named = tuning_names_strategy(tuning);
    const unsigned order =
        tuning->order ? (unsigned)min_size(tuning->order, SET_MAX_DEPTH) : HIGHEST_DEFAULT_ORDER;
    struct set_request request = {.model = model,
                                  .kind = STRATEGY_FASTEST,
                                  .order = order,
                                  .allowed = is_named ? LONGEST_NAMED_SET_BUILD : allowed};
    *plan = (struct plan){0};
    if (tuning->kind == STRATEGY_FASTEST && attempt(plan, set, request, SET_MAX_DEPTH)) {
        return;
    }
    request.kind = STRATEGY_HEURISTIC;
    if (!attempt(plan, set, request, SET_MAX_DEPTH)) {
        request.allowed = is_named ? LONGEST_MEASURED_BUILD : allowed;
        build_lesser(plan, set, request);
    }
    const bool is_cut = plan->window.end < min_size(pattern_set_longest(set), SET_MAX_DEPTH);
    if (tuning->kind == STRATEGY_REFINED) {
        plan->shortfall = "the refined strategy is only for one string";
    } else if (is_cut || plan->order < order || plan->kind != tuning->kind) {
        plan->shortfall = is_named ? "the strategy that was asked for would have too many states"
                          : is_cut ? "the whole patterns would need too many states"
                                   : "order 3 would need too many states; -K3 tries for longer";
    }
}

static double probability_of(const struct byte_set *class, const struct model *model) {
    double sum = 0;
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        sum += byte_set_has(class, byte) ? model->probability[byte] : 0;
    }
    return sum;
}

/* A position beyond the window is read wherever all those before it match. */
double set_plan_speed(const struct plan *plan, const struct pattern_set *set,
                      const struct model *model) {
    double accesses = 1 / strategy_speed(&plan->machine, model);
    for (size_t i = 0; i < set->count; i++) {
        double chance = 1;
        for (size_t at = 0; at < set->patterns[i].length && chance > DBL_EPSILON; at++) {
            accesses += at >= plan->window.end ? chance : 0;
            chance *= probability_of(&set->patterns[i].positions[at], model);
        }
    }
    return 1 / accesses;
}

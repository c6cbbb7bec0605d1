#include "machine/algorithm.h"

#include "machine/markov/expansion.h"
#include "machine/markov/speed.h"
#include "machine/set/set_strategy.h"
#include "machine/strategy/brute_force.h"
#include "machine/strategy/fastest.h"
#include "machine/strategy/heuristic.h"

#include <stdlib.h>

bool parse_ordered_name(const char *name, const char *prefix, unsigned *order) {
    const char *digits = after_prefix(name, prefix);
    if (!digits || digits[0] < '1' || digits[0] > '9') {
        return false;
    }
    char *end;
    /* Any order from the pattern's length on gives the whole lattice. */
    *order = (unsigned)min_size(strtoul(digits, &end, 10), STRATEGY_MAX_LENGTH);
    return *end == '\0';
}

static bool strategy_from_name(struct algorithm *algorithm, const char *name) {
    algorithm->family = FAMILY_STRATEGY;
    if (strcmp(name, strategy_kind_name(STRATEGY_FASTEST)) == 0) {
        algorithm->kind = STRATEGY_FASTEST;
    } else if (strcmp(name, strategy_kind_name(STRATEGY_REFINED)) == 0) {
        algorithm->kind = STRATEGY_REFINED;
    } else if (strcmp(name, "brute-force") == 0) {
        algorithm->family = FAMILY_BRUTE_FORCE;
    } else {
        algorithm->kind = STRATEGY_HEURISTIC;
        return parse_ordered_name(name, strategy_kind_name(STRATEGY_HEURISTIC), &algorithm->order);
    }
    return true;
}

bool algorithm_from_name(struct algorithm *algorithm, struct bytes name) {
    *algorithm = (struct algorithm){.family = FAMILY_CLASSIC};
    if (name.length >= sizeof algorithm->name) {
        return false;
    }
    memcpy(algorithm->name, name.data, name.length);
    for (size_t i = 0; i < CLASSIC_COUNT; i++) {
        if (strcmp(algorithm->name, classic_algorithms[i]->name) == 0) {
            algorithm->classic = classic_algorithms[i];
            return true;
        }
    }
    for (algorithm->rival = 0; algorithm->rival < RIVAL_COUNT; algorithm->rival++) {
        if (strcmp(algorithm->name, rival_name(algorithm->rival)) == 0) {
            algorithm->family = FAMILY_RIVAL;
            return true;
        }
    }
    const char *adapted = after_prefix(algorithm->name, "uniform-");
    algorithm->uniform = adapted != NULL;
    return strategy_from_name(algorithm, adapted ? adapted : algorithm->name);
}

static enum verdict refuse_length(struct buffer *why, size_t length, size_t limit,
                                  const char *way_out) {
    buffer_printf(why, "the pattern has %zu bytes and the limit is %zu; %s", length, limit,
                  way_out);
    return VERDICT_REFUSED;
}

static enum verdict build_classic(const struct classic_algorithm *algorithm, struct bytes pattern,
                                  struct machine *machine, struct buffer *why) {
    if (!classic_applies(algorithm, pattern.length, why)) {
        return VERDICT_NOT_APPLICABLE;
    }
    if (pattern.length > CLASSIC_MAX_MACHINE_LENGTH) {
        return refuse_length(why, pattern.length, CLASSIC_MAX_MACHINE_LENGTH,
                             "kgrep --compare takes longer ones");
    }
    struct classic classic;
    classic_init(&classic, algorithm, pattern);
    classic_machine(&classic, machine);
    classic_free(&classic);
    return VERDICT_DONE;
}

static enum verdict build_brute_force(const struct lattice *lattice, struct machine *machine,
                                      struct buffer *why) {
    if (lattice->length > BRUTE_FORCE_MAX_LENGTH) {
        return refuse_length(why, lattice->length, BRUTE_FORCE_MAX_LENGTH, "use fastest");
    }
    brute_force_build(lattice, machine);
    return VERDICT_DONE;
}

static enum verdict certify(struct bounds optimum, const char *way_out, struct machine *machine,
                            struct buffer *why) {
    if (!bounds_are_tight(optimum)) {
        buffer_printf(why, "the optimum could only be placed between %.7f and %.7f; use %s",
                      optimum.low, optimum.high, way_out);
        machine_free(machine);
        return VERDICT_REFUSED;
    }
    return VERDICT_DONE;
}

static enum verdict build_certified(const struct lattice *lattice, struct machine *machine,
                                    struct buffer *why) {
    if (lattice->length > FASTEST_MAX_LENGTH) {
        buffer_printf(why, "the lattice has 2^%u - 1 states: ", lattice->length);
        return refuse_length(why, lattice->length, FASTEST_MAX_LENGTH, "use refined");
    }
    return certify(fastest_build(lattice, machine), "refined", machine, why);
}

static enum verdict build_strategy(const struct algorithm *algorithm,
                                   const struct strategy_request *request, struct machine *machine,
                                   struct buffer *why) {
    const size_t length = request->pattern.length;
    if (length > STRATEGY_MAX_LENGTH) {
        return refuse_length(why, length, STRATEGY_MAX_LENGTH,
                             "kgrep --compare takes longer ones, through a window");
    }
    struct lattice lattice;
    lattice_init(&lattice, request->pattern, false, request->model);
    if (algorithm->family == FAMILY_BRUTE_FORCE) {
        return build_brute_force(&lattice, machine, why);
    }
    if (request->kind == STRATEGY_FASTEST) {
        return build_certified(&lattice, machine, why);
    }
    if (!strategy_fits_budget(request)) {
        buffer_printf(
            why, "the sublattice has %.0f states, too many to build; lower K%s, or use refined",
            sublattice_state_count(length, request->order),
            request->horizon ? " or the horizon" : "");
        return VERDICT_REFUSED;
    }
    strategy_build(request, machine);
    return VERDICT_DONE;
}

/* The request has all but the patterns. */
static enum verdict build_for_set(const struct algorithm *algorithm,
                                  const struct strategy_request *request,
                                  const struct pattern_set *set, struct machine *machine,
                                  struct buffer *why) {
    if (algorithm->family != FAMILY_RIVAL &&
        (algorithm->family != FAMILY_STRATEGY || algorithm->kind == STRATEGY_REFINED)) {
        buffer_append_text(why, "takes one string, not a set");
        return VERDICT_NOT_APPLICABLE;
    }
    if (pattern_set_longest(set) > SET_MAX_DEPTH) {
        return refuse_length(why, pattern_set_longest(set), SET_MAX_DEPTH,
                             "kgrep --compare takes longer ones, through a window");
    }
    struct cut_set cut;
    cut_set_init(&cut, set, SET_MAX_DEPTH);
    const struct set_request for_set = {
        &cut, request->model,        request->kind, request->order, request->horizon,
        true, STRATEGY_LONGEST_BUILD};
    struct bounds optimum = {0, 0};
    if (algorithm->family == FAMILY_RIVAL ? rival_build(algorithm->rival, &cut, machine)
                                          : set_strategy_build(&for_set, machine, &optimum)) {
        return certify(optimum, "a heuristic", machine, why);
    }
    buffer_append_text(why, "the set has too many states; use a heuristic of lower order, or fewer "
                            "or shorter patterns");
    return VERDICT_REFUSED;
}

enum verdict algorithm_machine(const struct algorithm *algorithm, struct bytes pattern,
                               const struct analysis *analysis, struct machine *machine,
                               struct buffer *why) {
    *machine = (struct machine){0};
    if (algorithm->family == FAMILY_CLASSIC && !analysis->set) {
        return build_classic(algorithm->classic, pattern, machine, why);
    }
    struct model uniform;
    model_uniform(&uniform, analysis->alphabet);
    const struct strategy_request request = {
        .pattern = pattern,
        .model = algorithm->uniform ? &uniform : &analysis->model,
        .kind = algorithm->kind,
        .order = algorithm->order,
        .horizon = analysis->horizon,
    };
    if (!analysis->set && algorithm->family != FAMILY_RIVAL) {
        return build_strategy(algorithm, &request, machine, why);
    }
    struct pattern_set alone = {0};
    pattern_set_add_string(&alone, pattern);
    const enum verdict verdict =
        build_for_set(algorithm, &request, analysis->set ? analysis->set : &alone, machine, why);
    pattern_set_free(&alone);
    return verdict;
}

static enum verdict certain_speed(const struct machine *standard, const struct model *model,
                                  double *speed, struct buffer *why) {
    const struct bounds bounds = standard_speed(standard, model, EFFORT_FULL);
    if (!bounds_are_tight(bounds)) {
        buffer_printf(why, "the speed could only be placed between %.7f and %.7f; try --simulate",
                      bounds.low, bounds.high);
        return VERDICT_REFUSED;
    }
    *speed = bounds_middle(bounds);
    return VERDICT_DONE;
}

enum verdict algorithm_speed(const struct algorithm *algorithm, const struct machine *machine,
                             const struct analysis *analysis, double *speed, struct buffer *why) {
    if (algorithm_is_strategy(algorithm)) {
        return certain_speed(machine, &analysis->model, speed, why);
    }
    struct buffer alphabet = {0};
    model_alphabet(&analysis->model, &alphabet);
    struct expansion expansion;
    enum verdict verdict = VERDICT_REFUSED;
    if (expansion_build(&expansion, machine, buffer_bytes(&alphabet), MEMORY_USEFUL,
                        analysis->max_states)) {
        verdict = certain_speed(&expansion.machine, &analysis->model, speed, why);
    } else {
        buffer_printf(why,
                      "the expansion has more than %zu states; raise --max-states, or use "
                      "--simulate or measure",
                      expansion.state_limit);
    }
    expansion_free(&expansion);
    buffer_free(&alphabet);
    return verdict;
}

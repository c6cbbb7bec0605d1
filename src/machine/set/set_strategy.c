#include "machine/set/set_strategy.h"

#include "base/alloc.h"
#include "base/numbering.h"
#include "machine/markov/optimum.h"
#include "machine/markov/speed.h"
#include "machine/set/set_lattice.h"
#include "machine/strategy/heuristic.h"

#include <assert.h>

/* The states that a strategy may reach, and the choices in each. */
struct sublattice {
    const struct set_request *request;
    struct set_lattice lattice;
    double probability[BYTE_VALUES]; /* per symbol */
    struct numbering states;
    struct process process;
    double *value;
};

static unsigned count_of(position_set positions) {
    return (unsigned)__builtin_popcountll(positions);
}

static unsigned runs_in(position_set positions) {
    return count_of(positions & ~(positions << 1));
}

/* A state's known positions are a prefix of the window and a rest. In the paper's K-sets, a state
 * whose rest has K positions must extend its prefix. Among several patterns K symbols rule out
 * little, so there are two more choices. A rest that is one run may grow to the left, and the last
 * position may join a rest that then has at most 2K, in at most K runs. */
static position_set allowed_positions(const struct sublattice *sublattice, const uint64_t *state) {
    const struct set_request *request = sublattice->request;
    if (request->kind == STRATEGY_FASTEST && request->reads_far) {
        return first_positions(request->cut->longest) & ~state[0];
    }
    const position_set near = set_lattice_near_positions(&sublattice->lattice, state);
    const position_set rest = state[0] & (state[0] + 1);
    if (request->kind == STRATEGY_FASTEST || count_of(rest) < request->order) {
        return near;
    }
    const position_set before_run = runs_in(rest) == 1 ? single_bit(lowest_bit(rest) - 1) : 0;
    const position_set last = single_bit(63 - (unsigned)__builtin_clzll(near));
    const bool last_may_join =
        count_of(rest) < 2 * request->order && runs_in(rest | last) <= request->order;
    return near & (single_bit(lowest_bit(near)) | before_run | (last_may_join ? last : 0));
}

/* Most symbols lead back to the start, and those share an edge. */
static void add_choice(struct sublattice *sublattice, uint32_t state, unsigned position) {
    double restarting = 0;
    double restarting_shift = 0;
    process_add_choice(&sublattice->process, position);
    for (uint32_t symbol = 0; symbol < sublattice->request->cut->symbol_count; symbol++) {
        uint64_t next[1 + SET_MAX_WORDS];
        const double probability = sublattice->probability[symbol];
        const unsigned shift =
            set_lattice_step(&sublattice->lattice, numbering_key(&sublattice->states, state),
                             position, symbol, next, NULL);
        if (next[0]) {
            process_add_edge(&sublattice->process, numbering_add(&sublattice->states, next), shift,
                             probability);
        } else {
            restarting += probability;
            restarting_shift += probability * shift;
        }
    }
    if (restarting > 0) {
        process_add_edge(&sublattice->process, MACHINE_START, restarting_shift / restarting,
                         restarting);
    }
}

static unsigned horizon_of(const struct set_request *request) {
    return request->horizon ? request->horizon
                            : heuristic_default_horizon(request->cut->longest, request->order);
}

/* Nanoseconds to list and to solve one choice. The factors are fitted to measurements. */
static double cost_of_choice(const struct sublattice *sublattice) {
    const struct set_request *request = sublattice->request;
    const double symbols = request->cut->symbol_count;
    const double sweeps = request->kind == STRATEGY_FASTEST ? 200 : horizon_of(request);
    const double words = (double)sublattice->lattice.words;
    return symbols * (12 + 4.8 * words) + 40 + 10 * words + 8 * sweeps;
}

/* A little less than the choices that patterns without classes have. It spares most of the attempts
 * that would fail. Each pattern brings the K-sets, and two choices for each prefix and run after
 * it; a quarter is taken off for what patterns share. */
static double expected_choices(const struct set_request *request) {
    const struct cut_set *cut = request->cut;
    const unsigned order = request->kind == STRATEGY_FASTEST ? SET_MAX_DEPTH : request->order;
    const double length = (double)cut->shortest;
    const double runs = length * length * length / 3;
    const double choices = sublattice_choice_count(cut->shortest, order);
    return 0.75 * (double)cut->count * (order >= cut->shortest ? choices : choices + runs);
}

static bool explore(struct sublattice *sublattice) {
    const double most_choices = sublattice->request->allowed / cost_of_choice(sublattice);
    if (expected_choices(sublattice->request) > most_choices) {
        return false;
    }
    numbering_add(&sublattice->states, sublattice->lattice.start);
    for (uint32_t state = 0; state < sublattice->states.count; state++) {
        if (sublattice->process.choice_count + sublattice->states.count - state > most_choices) {
            return false;
        }
        process_add_state(&sublattice->process);
        for (position_set left =
                 allowed_positions(sublattice, numbering_key(&sublattice->states, state));
             left; left &= left - 1) {
            add_choice(sublattice, state, lowest_bit(left));
        }
    }
    return true;
}

static unsigned best_position(const void *context, const uint64_t *state) {
    const struct sublattice *sublattice = context;
    const uint32_t number = numbering_find(&sublattice->states, state);
    assert(number != HASH_ABSENT);
    return process_best_choice(&sublattice->process, number, sublattice->value)->position;
}

static unsigned step(const void *context, const uint64_t *state, unsigned position, uint32_t symbol,
                     uint64_t *next, struct report_list *reports) {
    return set_lattice_step(&((const struct sublattice *)context)->lattice, state, position, symbol,
                            next, reports);
}

static void solve(struct sublattice *sublattice, struct machine *machine, struct bounds *optimum) {
    const struct set_request *request = sublattice->request;
    sublattice->value = process_expected_shifts(&sublattice->process, horizon_of(request) - 1);
    if (request->kind == STRATEGY_FASTEST) {
        optimum->high = process_optimise(&sublattice->process, sublattice->value);
    }
    const struct machine_rules rules = {sublattice->states.width, sublattice->lattice.start,
                                        best_position, step, sublattice};
    set_machine_build(request->cut, &rules, SIZE_MAX, machine);
    if (request->kind == STRATEGY_FASTEST) {
        optimum->low = standard_speed(machine, request->model, EFFORT_ESTIMATE).low;
    }
}

bool set_strategy_build(const struct set_request *request, struct machine *machine,
                        struct bounds *optimum) {
    assert(request->kind == STRATEGY_FASTEST ||
           (request->kind == STRATEGY_HEURISTIC && request->order > 0));
    *machine = (struct machine){0};
    struct sublattice sublattice = {.request = request};
    set_lattice_init(&sublattice.lattice, request->cut);
    sublattice.states.width = 1 + sublattice.lattice.words;
    model_add_classes(request->model, request->cut->symbol_of, sublattice.probability);
    const bool fits = explore(&sublattice);
    if (fits) {
        solve(&sublattice, machine, optimum);
    }
    free(sublattice.value);
    process_free(&sublattice.process);
    numbering_free(&sublattice.states);
    set_lattice_free(&sublattice.lattice);
    return fits;
}

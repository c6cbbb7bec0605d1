#include "machine/strategy/heuristic.h"

#include "base/alloc.h"
#include "base/numbering.h"
#include "machine/markov/process.h"

#include <assert.h>

/* The paper's text looks K + 1 steps ahead. Its figures come from K + 10, which is much better. */
enum { HORIZON_BEYOND_ORDER = 10 };

struct sublattice {
    struct numbering states;
    struct process process;
    double *expectation;
};

/* A shift never enlarges the rest, so only a match can leave the sublattice. Once the rest has K
 * positions, the only safe read is the one that extends the prefix. */
position_set sublattice_positions(const struct lattice *lattice, unsigned order,
                                  position_set known) {
    const position_set rest = known & (known + 1);
    const position_set unknown = lattice->all & ~known;
    return (unsigned)__builtin_popcountll(rest) < order ? unknown : single_bit(lowest_bit(unknown));
}

/* A set whose rest has r positions is given by those and the first unknown one, so there are
 * C(m, r + 1) such sets. Their prefixes average (m - r - 1) / (r + 2) positions. */
static double count_by_rest(size_t length, unsigned order, bool count_choices) {
    double sets = 1;
    double total = 0;
    for (size_t rest = 0; rest <= order && rest < length; rest++) {
        sets = sets * (double)(length - rest) / (double)(rest + 1);
        const double mean_prefix = (double)(length - rest - 1) / (double)(rest + 2);
        const double mean_unknown = (double)(length - rest) - mean_prefix;
        total += count_choices && rest < order ? sets * mean_unknown : sets;
    }
    return total;
}

double sublattice_state_count(size_t length, unsigned order) {
    return count_by_rest(length, order, false);
}

double sublattice_choice_count(size_t length, unsigned order) {
    return count_by_rest(length, order, true);
}

unsigned heuristic_default_horizon(size_t length, unsigned order) {
    return (unsigned)min_size(order, length) + HORIZON_BEYOND_ORDER;
}

static void explore(struct sublattice *sublattice, const struct lattice *lattice, unsigned order) {
    numbering_add(&sublattice->states, &(position_set){0});
    for (uint32_t number = 0; number < sublattice->states.count; number++) {
        const struct lattice_state state =
            lattice_state(lattice, *numbering_key(&sublattice->states, number));
        process_add_state(&sublattice->process);
        position_set positions = sublattice_positions(lattice, order, state.known);
        for (; positions; positions &= positions - 1) {
            struct outcome outcomes[LATTICE_MAX_CLASSES];
            const size_t count = lattice_outcomes(lattice, state, lowest_bit(positions), outcomes);
            process_add_choice(&sublattice->process, lowest_bit(positions));
            for (size_t i = 0; i < count; i++) {
                process_add_edge(&sublattice->process,
                                 numbering_add(&sublattice->states, &outcomes[i].next),
                                 outcomes[i].shift, outcomes[i].probability);
            }
        }
    }
}

static unsigned choose_greatest(void *context, position_set known) {
    const struct sublattice *sublattice = context;
    const uint32_t state = numbering_find(&sublattice->states, &known);
    assert(state != HASH_ABSENT);
    return process_best_choice(&sublattice->process, state, sublattice->expectation)->position;
}

void heuristic_build(const struct lattice *lattice, unsigned order, unsigned horizon,
                     struct machine *strategy) {
    assert(order > 0 && horizon > 0);
    struct sublattice sublattice = {.states = {.width = 1}};
    explore(&sublattice, lattice, order);
    sublattice.expectation = process_expected_shifts(&sublattice.process, horizon - 1);
    lattice_extract(lattice, choose_greatest, &sublattice, strategy);
    free(sublattice.expectation);
    process_free(&sublattice.process);
    numbering_free(&sublattice.states);
}

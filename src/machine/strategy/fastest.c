/* Policy iteration over the full lattice. A strategy's gain is its mean shift per access, which is
 * its speed. A state's relative value is how much further than the gain predicts a run from there
 * will shift in all. If reading another position raises no state's value by more than `rise`, then
 * summing along any run shows that no strategy is faster than gain + rise. */
#include "machine/strategy/fastest.h"

#include "base/alloc.h"
#include "machine/markov/chain.h"
#include "machine/markov/speed.h"

#include <assert.h>

/* Limits on the rounds, of which five are usual, and on the rounds times the number of states. */
enum { MAX_ROUNDS = 100, MAX_STATE_ROUNDS = 30 << FASTEST_MAX_LENGTH };

/* Enough for the worst case, a pattern of nearly one symbol, in which a fifth of all states can be
 * reached from a cycle and so must be solved by iteration. */
static const double EVALUATION_EFFORT = 6 * EFFORT_ESTIMATE;

_Static_assert(FASTEST_MAX_LENGTH < 32, "sets of positions and of shifts fit in 32 bits");

/* A state's number is its set of positions. */
struct solver {
    const struct lattice *lattice;
    uint32_t state_count;
    uint32_t *shifts;
    uint8_t *position;
    double *value;
    double gain;
    uint32_t *order; /* first the states that no cycle leads to, each before its successors */
    uint32_t *mark;  /* per state: its incoming edges, and later its number in the chain */
};

static inline size_t outcomes_of(const struct solver *solver, uint32_t state, unsigned position,
                                 struct outcome *outcomes) {
    return lattice_outcomes(solver->lattice, (struct lattice_state){state, solver->shifts[state]},
                            position, outcomes);
}

static inline double worth(const struct solver *solver, uint32_t state, unsigned position) {
    struct outcome outcomes[LATTICE_MAX_CLASSES];
    const size_t count = outcomes_of(solver, state, position, outcomes);
    double sum = -solver->gain;
    for (size_t i = 0; i < count; i++) {
        sum += outcomes[i].probability * (outcomes[i].shift + solver->value[outcomes[i].next]);
    }
    return sum;
}

/* Orders the states that no cycle leads to, usually nearly all, and returns their number. */
static uint32_t order_acyclic(struct solver *solver) {
    struct outcome outcomes[LATTICE_MAX_CLASSES];
    memset(solver->mark, 0, solver->state_count * sizeof *solver->mark);
    for (uint32_t state = 0; state < solver->state_count; state++) {
        for (size_t i = outcomes_of(solver, state, solver->position[state], outcomes); i-- > 0;) {
            solver->mark[outcomes[i].next] += outcomes[i].probability > 0;
        }
    }
    uint32_t count = 0;
    for (uint32_t state = 0; state < solver->state_count; state++) {
        if (solver->mark[state] == 0) {
            solver->order[count++] = state;
        }
    }
    for (uint32_t done = 0; done < count; done++) {
        const uint32_t state = solver->order[done];
        for (size_t i = outcomes_of(solver, state, solver->position[state], outcomes); i-- > 0;) {
            if (outcomes[i].probability > 0 && --solver->mark[outcomes[i].next] == 0) {
                solver->order[count++] = (uint32_t)outcomes[i].next;
            }
        }
    }
    return count;
}

/* The states that a cycle leads to form a Markov chain, which gives the gain and their values. */
static void evaluate_cyclic(struct solver *solver, uint32_t *states) {
    uint32_t count = 0;
    for (uint32_t state = 0; state < solver->state_count; state++) {
        if (solver->mark[state] > 0) {
            solver->mark[state] = count;
            states[count++] = state;
        }
    }
    struct process chain = {0};
    double *value = xmalloc(count, sizeof *value);
    for (uint32_t number = 0; number < count; number++) {
        const uint32_t state = states[number];
        struct outcome outcomes[LATTICE_MAX_CLASSES];
        process_add_state(&chain);
        process_add_choice(&chain, solver->position[state]);
        for (size_t i = outcomes_of(solver, state, solver->position[state], outcomes); i-- > 0;) {
            process_add_edge(&chain, solver->mark[outcomes[i].next], outcomes[i].shift,
                             outcomes[i].probability);
        }
        value[number] = solver->value[state];
    }
    solver->gain = bounds_middle(chain_values(&chain, value, EVALUATION_EFFORT));
    for (uint32_t number = 0; number < count; number++) {
        solver->value[states[number]] = value[number];
    }
    free(value);
    process_free(&chain);
}

/* Computes the gain and the values of the current positions. */
static void evaluate(struct solver *solver) {
    const uint32_t acyclic = order_acyclic(solver);
    evaluate_cyclic(solver, &solver->order[acyclic]);
    for (uint32_t i = acyclic; i-- > 0;) {
        const uint32_t state = solver->order[i];
        solver->value[state] = worth(solver, state, solver->position[state]);
    }
}

/* Gives every state its best position, and returns the greatest rise in a value. It runs downwards
 * because a match leads to a greater number, whose value is then already the new one. */
static double improve(struct solver *solver) {
    double rise = 0;
    for (uint32_t state = solver->state_count; state-- > 0;) {
        double best = -DBL_MAX;
        unsigned best_position = 0;
        for (uint32_t left = solver->state_count & ~state; left; left &= left - 1) {
            const double candidate = worth(solver, state, lowest_bit(left));
            best_position = candidate > best - PROCESS_TIE ? lowest_bit(left) : best_position;
            best = candidate > best ? candidate : best;
        }
        rise = best - solver->value[state] > rise ? best - solver->value[state] : rise;
        solver->value[state] = best;
        solver->position[state] = (uint8_t)best_position;
    }
    return rise;
}

static unsigned choose_current(void *context, position_set known) {
    const struct solver *solver = context;
    return solver->position[known];
}

/* Starts from the strategy that reads from right to left. */
static struct solver solver_new(const struct lattice *lattice) {
    const uint32_t count = (uint32_t)lattice->all;
    struct solver solver = {
        .lattice = lattice,
        .state_count = count,
        .shifts = xmalloc(count, sizeof *solver.shifts),
        .position = xmalloc(count, sizeof *solver.position),
        .value = xcalloc(count, sizeof *solver.value),
        .order = xmalloc(count, sizeof *solver.order),
        .mark = xmalloc(count, sizeof *solver.mark),
    };
    for (uint32_t state = 0; state < count; state++) {
        solver.shifts[state] = (uint32_t)lattice_state(lattice, state).shifts;
        solver.position[state] = (uint8_t)highest_bit(count & ~state);
    }
    return solver;
}

static void solver_free(struct solver *solver) {
    free(solver->shifts);
    free(solver->position);
    free(solver->value);
    free(solver->order);
    free(solver->mark);
}

struct bounds fastest_build(const struct lattice *lattice, struct machine *strategy) {
    assert(lattice->length <= FASTEST_MAX_LENGTH);
    struct solver solver = solver_new(lattice);
    struct best_strategy best = {0};
    struct bounds optimum = {0, lattice->length};
    const size_t rounds = min_size(MAX_STATE_ROUNDS >> lattice->length, MAX_ROUNDS);
    for (size_t round = 0; round < rounds && !bounds_are_tight(optimum); round++) {
        evaluate(&solver);
        const double ceiling = solver.gain + improve(&solver);
        struct machine improved;
        lattice_extract(lattice, choose_current, &solver, &improved);
        best_strategy_consider(&best, &improved, lattice->model);
        bounds_narrow(&optimum, (struct bounds){best.speed, ceiling});
    }
    solver_free(&solver);
    *strategy = best.strategy;
    return optimum;
}

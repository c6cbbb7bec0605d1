/* Value iteration, accelerated by the generalised conjugate residual method. Plain iteration
 * converges slowly when only a rare symbol moves the chain from one cycle to another. The error
 * then lies along a few directions, which the acceleration finds and removes. */
#include "machine/markov/poisson.h"

#include "base/alloc.h"
#include "base/bytes.h"

#include <assert.h>

static const double TOLERANCE = 1e-10;

enum { SWEEPS = 12, MIN_DIRECTIONS = 4, MAX_DIRECTIONS = 64, DIRECTIONS_MEMORY = 128 << 20 };

struct solver {
    const struct process *chain;
    size_t size;
    double *value;
    double *residual; /* what iterating would add to the values */
    double *scratch;
    struct bounds gain;
    double effort;
};

/* A way to move the values, and what moving them so adds to the residual. */
struct direction {
    double *move;
    double *effect;
    double effect_squared;
};

static double dot(const double *a, const double *b, size_t size) {
    double sum = 0;
    for (size_t i = 0; i < size; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

static void add_multiple(double *to, double factor, const double *from, size_t size) {
    for (size_t i = 0; i < size; i++) {
        to[i] += factor * from[i];
    }
}

static void sweep(const struct process *chain, double reward_weight, const double *from,
                  double *to) {
    for (uint32_t state = 0; state < chain->state_count; state++) {
        const struct choice *choice = &chain->choices[state];
        const double moved =
            reward_weight * choice->reward + process_expectation(chain, choice, from);
        to[state] = PROCESS_LAZINESS * from[state] + (1 - PROCESS_LAZINESS) * moved;
    }
}

/* What iterating adds to the values, relative to state 0. */
static void iteration_change(struct solver *solver, double reward_weight, const double *from,
                             double *change) {
    memcpy(change, from, solver->size * sizeof *change);
    for (unsigned pair = 0; pair < SWEEPS / 2; pair++) {
        sweep(solver->chain, reward_weight, change, solver->scratch);
        sweep(solver->chain, reward_weight, solver->scratch, change);
    }
    const double origin = change[0];
    for (size_t state = 0; state < solver->size; state++) {
        change[state] -= origin + from[state];
    }
    solver->effort -= (double)SWEEPS * solver->chain->edge_count;
}

static bool is_finished(struct solver *solver) {
    struct bounds gains = BOUNDS_EMPTY;
    struct bounds values = BOUNDS_EMPTY;
    for (uint32_t state = 0; state < solver->size; state++) {
        const struct choice *choice = &solver->chain->choices[state];
        const double value = solver->value[state];
        const double gain =
            choice->reward + process_expectation(solver->chain, choice, solver->value) - value;
        bounds_widen(&gains, (struct bounds){gain, gain});
        bounds_widen(&values, (struct bounds){value, value});
    }
    const double noise = 4 * DBL_EPSILON * bounds_width(values);
    bounds_narrow(&solver->gain, (struct bounds){gains.low - noise, gains.high + noise});
    return bounds_width(gains) <= TOLERANCE + 4 * noise || solver->effort <= 0;
}

/* Sets directions[count] to follow the residual, with an effect at right angles to the others'. */
static void add_direction(struct solver *solver, struct direction *directions, size_t count) {
    const size_t size = solver->size;
    struct direction *fresh = &directions[count];
    if (!fresh->move) {
        fresh->move = xmalloc(2 * size, sizeof *fresh->move);
        fresh->effect = fresh->move + size;
    }
    memcpy(fresh->move, solver->residual, size * sizeof *fresh->move);
    iteration_change(solver, 0, fresh->move, fresh->effect);
    for (const struct direction *old = directions; old < fresh; old++) {
        const double share = dot(fresh->effect, old->effect, size) / old->effect_squared;
        add_multiple(fresh->move, -share, old->move, size);
        add_multiple(fresh->effect, -share, old->effect, size);
    }
    fresh->effect_squared = dot(fresh->effect, fresh->effect, size);
    solver->effort -= (double)count * (double)size;
}

/* Stops once the residual is nearly gone, as the little that is left of it is mostly rounding. */
static void accelerate(struct solver *solver, struct direction *directions, size_t limit) {
    const size_t size = solver->size;
    iteration_change(solver, 1, solver->value, solver->residual);
    const double negligible = 1e-18 * dot(solver->residual, solver->residual, size);
    for (size_t count = 0; count < limit && !is_finished(solver); count++) {
        if (dot(solver->residual, solver->residual, size) <= negligible) {
            return;
        }
        add_direction(solver, directions, count);
        const struct direction *fresh = &directions[count];
        if (fresh->effect_squared <= 1e-26 * dot(fresh->move, fresh->move, size)) {
            return;
        }
        const double step = -dot(solver->residual, fresh->effect, size) / fresh->effect_squared;
        add_multiple(solver->value, step, fresh->move, size);
        add_multiple(solver->residual, step, fresh->effect, size);
    }
}

struct bounds poisson_solve(const struct process *chain, bool has_one_closed_class, double *value,
                            double *effort) {
    assert(chain->choice_count == chain->state_count);
    const size_t size = chain->state_count;
    struct solver solver = {.chain = chain,
                            .size = size,
                            .value = value,
                            .residual = xmalloc(size, sizeof *value),
                            .scratch = xmalloc(size, sizeof *value),
                            .gain = {-DBL_MAX, DBL_MAX},
                            .effort = *effort};
    struct direction directions[MAX_DIRECTIONS] = {0};
    const size_t affordable = DIRECTIONS_MEMORY / (2 * sizeof *value) / max_size(size, 1);
    while (!is_finished(&solver)) {
        iteration_change(&solver, 1, value, solver.residual);
        add_multiple(value, 1, solver.residual, size);
        if (has_one_closed_class) {
            accelerate(&solver, directions,
                       max_size(MIN_DIRECTIONS, min_size(affordable, MAX_DIRECTIONS)));
        }
    }
    for (size_t i = 0; i < MAX_DIRECTIONS; i++) {
        free(directions[i].move);
    }
    free(solver.residual);
    free(solver.scratch);
    *effort = solver.effort;
    return solver.gain;
}

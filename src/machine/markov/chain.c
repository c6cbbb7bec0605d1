#include "machine/markov/chain.h"

#include "base/alloc.h"
#include "machine/markov/components.h"
#include "machine/markov/poisson.h"

static const double TOLERANCE = 1e-9;

/* If closed classes have different gains, their values drift apart for ever. After this many sweeps
 * the gap is wide enough to show the caller which class is better. */
static const double SWEEPS_TO_PART_CLASSES = 4000;

struct solver {
    const struct process *chain;
    struct components components;
    double *low; /* per state, bounds on the gain from there */
    double *high;
    double effort;       /* edges that may still be visited */
    double closed_width; /* of the widest bounds on a closed class, which limit all precision */
};

/* A range of components.states. */
struct members {
    uint32_t start;
    uint32_t end;
};

static const struct choice *choice_at(const struct solver *solver, uint32_t place) {
    return &solver->chain->choices[solver->components.states[place]];
}

static void assign(struct solver *solver, struct members members, struct bounds bounds) {
    for (uint32_t place = members.start; place < members.end; place++) {
        solver->low[solver->components.states[place]] = bounds.low;
        solver->high[solver->components.states[place]] = bounds.high;
    }
}

/* A closed class is a chain of its own. */
static void solve_closed(struct solver *solver, struct members members) {
    struct process class = {0};
    for (uint32_t place = members.start; place < members.end; place++) {
        const struct choice *choice = choice_at(solver, place);
        process_add_state(&class);
        process_add_choice(&class, choice->position);
        for (uint32_t i = 0; i < choice->edge_count; i++) {
            const struct process_edge edge = solver->chain->edges[choice->first_edge + i];
            process_add_edge(&class, solver->components.place_of[edge.next] - members.start, 0,
                             edge.probability);
        }
        class.choices[place - members.start].reward = choice->reward;
    }
    double *value = xcalloc(class.state_count, sizeof *value);
    const struct bounds gain = poisson_solve(&class, true, value, &solver->effort);
    assign(solver, members, gain);
    if (bounds_width(gain) > solver->closed_width) {
        solver->closed_width = bounds_width(gain);
    }
    free(value);
    process_free(&class);
}

/* The range of the gains at the ends of the edges that leave the component. */
static struct bounds exit_bounds(const struct solver *solver, struct members members) {
    struct bounds bounds = BOUNDS_EMPTY;
    for (uint32_t place = members.start; place < members.end; place++) {
        const struct choice *choice = choice_at(solver, place);
        for (uint32_t i = 0; i < choice->edge_count; i++) {
            const uint32_t next = solver->chain->edges[choice->first_edge + i].next;
            if (solver->components.place_of[next] < members.start) {
                bounds_widen(&bounds, (struct bounds){solver->low[next], solver->high[next]});
            }
        }
    }
    return bounds;
}

/* A transient state's gain is the mean of its successors'. Both bounds close in on it. */
static void solve_transient(struct solver *solver, struct members members) {
    const struct bounds exits = exit_bounds(solver, members);
    assign(solver, members, exits);
    double widest = bounds_width(exits);
    while (widest > TOLERANCE + solver->closed_width && solver->effort > 0) {
        widest = 0;
        for (uint32_t place = members.start; place < members.end; place++) {
            const uint32_t state = solver->components.states[place];
            const struct choice *choice = choice_at(solver, place);
            solver->low[state] = process_expectation(solver->chain, choice, solver->low);
            solver->high[state] = process_expectation(solver->chain, choice, solver->high);
            const double width = solver->high[state] - solver->low[state];
            widest = width > widest ? width : widest;
            solver->effort -= 2 * choice->edge_count;
        }
    }
}

struct bounds chain_gain(const struct process *chain, double effort) {
    struct solver solver = {chain,
                            components_find(chain),
                            xcalloc(chain->state_count, sizeof(double)),
                            xcalloc(chain->state_count, sizeof(double)),
                            effort,
                            0};
    const struct components *components = &solver.components;
    const uint32_t last_needed = components->place_of[0];
    for (uint32_t i = 0; components->start[i] <= last_needed; i++) {
        const struct members members = {components->start[i], components->start[i + 1]};
        if (components->is_closed[i]) {
            solve_closed(&solver, members);
        } else {
            solve_transient(&solver, members);
        }
    }
    const struct bounds gain = {solver.low[0], solver.high[0]};
    free(solver.low);
    free(solver.high);
    components_free(&solver.components);
    return gain;
}

struct bounds chain_values(const struct process *chain, double *value, double effort) {
    struct components components = components_find(chain);
    size_t closed = 0;
    for (uint32_t i = 0; i < components.count; i++) {
        closed += components.is_closed[i];
    }
    components_free(&components);
    if (closed > 1 && effort > SWEEPS_TO_PART_CLASSES * chain->edge_count) {
        effort = SWEEPS_TO_PART_CLASSES * chain->edge_count;
    }
    return poisson_solve(chain, closed == 1, value, &effort);
}

#include "machine/chain.h"

#include "base/alloc.h"

#include <float.h>
#include <stdlib.h>

static const double TOLERANCE = 1e-10;

/* The share of each step that stays put. It breaks periods and changes no limit frequency. */
static const double LAZINESS = 0.25;

#define UNSEEN 0
#define PLACED UINT32_MAX

/* The strongly connected components that state 0 reaches. Edges never lead to a later one. */
struct components {
    uint32_t *states; /* grouped by component */
    uint32_t *start;  /* per component, and one more for the end */
    uint32_t *of_state;
    uint32_t count;
};

struct frame {
    uint32_t state;
    uint32_t edge;
    uint32_t rank;
};

/* Tarjan's search, with its own stack because chains are deep. */
struct search {
    uint32_t *low;
    uint32_t *open;
    uint32_t open_count;
    struct frame *path;
    uint32_t depth;
};

static void enter(struct search *search, uint32_t state) {
    search->open[search->open_count++] = state;
    search->low[state] = search->open_count;
    search->path[search->depth++] = (struct frame){state, 0, search->open_count};
}

static void place_component(struct search *search, struct components *found, uint32_t rank) {
    uint32_t end = found->start[found->count];
    while (search->open_count >= rank) {
        const uint32_t state = search->open[--search->open_count];
        search->low[state] = PLACED;
        found->of_state[state] = found->count;
        found->states[end++] = state;
    }
    found->start[++found->count] = end;
}

static struct components find_components(const struct process *chain) {
    const size_t size = chain->state_count;
    struct components found = {xcalloc(size, sizeof(uint32_t)), xcalloc(size + 1, sizeof(uint32_t)),
                               xcalloc(size, sizeof(uint32_t)), 0};
    struct search search = {.low = xcalloc(size, sizeof(uint32_t)),
                            .open = xcalloc(size, sizeof(uint32_t)),
                            .path = xmalloc(size, sizeof(struct frame))};
    enter(&search, 0);
    while (search.depth > 0) {
        struct frame *frame = &search.path[search.depth - 1];
        const struct choice *choice = &chain->choices[frame->state];
        if (frame->edge == choice->edge_count) {
            if (search.low[frame->state] == frame->rank) {
                place_component(&search, &found, frame->rank);
            }
            search.depth--;
            continue;
        }
        const uint32_t next = chain->edges[choice->first_edge + frame->edge].next;
        if (search.low[next] == UNSEEN) {
            enter(&search, next);
            continue;
        }
        if (search.low[next] < search.low[frame->state]) {
            search.low[frame->state] = search.low[next];
        }
        frame->edge++;
    }
    free(search.low);
    free(search.open);
    free(search.path);
    return found;
}

struct solver {
    const struct process *chain;
    struct components components;
    double *low; /* per state, bounds on the gain from there */
    double *high;
    double effort; /* what is left of it */
};

struct members {
    const uint32_t *states;
    uint32_t count;
};

static const struct bounds NO_BOUNDS = {DBL_MAX, -DBL_MAX};

static void widen(struct bounds *bounds, double low, double high) {
    bounds->low = low < bounds->low ? low : bounds->low;
    bounds->high = high > bounds->high ? high : bounds->high;
}

/* The range of the gains at the ends of the edges that leave the component. */
static struct bounds exit_bounds(const struct solver *solver, struct members members) {
    const uint32_t *component_of = solver->components.of_state;
    struct bounds bounds = NO_BOUNDS;
    for (uint32_t i = 0; i < members.count; i++) {
        const struct choice *choice = &solver->chain->choices[members.states[i]];
        for (uint32_t edge = 0; edge < choice->edge_count; edge++) {
            const uint32_t next = solver->chain->edges[choice->first_edge + edge].next;
            if (component_of[next] != component_of[members.states[i]]) {
                widen(&bounds, solver->low[next], solver->high[next]);
            }
        }
    }
    return bounds;
}

static void assign(struct solver *solver, struct members members, struct bounds bounds) {
    for (uint32_t i = 0; i < members.count; i++) {
        solver->low[members.states[i]] = bounds.low;
        solver->high[members.states[i]] = bounds.high;
    }
}

/* Averaging the rewards along the edges keeps their mean under the limit frequencies, which is the
 * gain. So the gain always lies between the least and the greatest, and these converge. */
static void solve_closed(struct solver *solver, struct members members) {
    const struct process *chain = solver->chain;
    double *reward = solver->low;
    double *averaged = solver->high;
    for (uint32_t i = 0; i < members.count; i++) {
        reward[members.states[i]] = chain->choices[members.states[i]].reward;
    }
    struct bounds bounds;
    do {
        bounds = NO_BOUNDS;
        for (uint32_t i = 0; i < members.count; i++) {
            const uint32_t state = members.states[i];
            const double next = process_expectation(chain, &chain->choices[state], reward);
            averaged[state] = LAZINESS * reward[state] + (1 - LAZINESS) * next;
            widen(&bounds, averaged[state], averaged[state]);
            solver->effort -= chain->choices[state].edge_count;
        }
        double *spare = reward;
        reward = averaged;
        averaged = spare;
    } while (bounds.high - bounds.low > TOLERANCE && solver->effort > 0);
    assign(solver, members, bounds);
}

/* A transient state's gain is the mean of its successors'. Both bounds close in on it. */
static void solve_transient(struct solver *solver, struct members members, struct bounds exits) {
    const struct process *chain = solver->chain;
    assign(solver, members, exits);
    double gap = exits.high - exits.low;
    while (gap > 10 * TOLERANCE && solver->effort > 0) {
        gap = 0;
        for (uint32_t i = 0; i < members.count; i++) {
            const uint32_t state = members.states[i];
            solver->low[state] = process_expectation(chain, &chain->choices[state], solver->low);
            solver->high[state] = process_expectation(chain, &chain->choices[state], solver->high);
            const double width = solver->high[state] - solver->low[state];
            gap = width > gap ? width : gap;
            solver->effort -= 2 * chain->choices[state].edge_count;
        }
    }
}

struct bounds chain_gain(const struct process *chain, double effort) {
    struct solver solver = {chain, find_components(chain),
                            xcalloc(chain->state_count, sizeof(double)),
                            xcalloc(chain->state_count, sizeof(double)), effort};
    const struct components *components = &solver.components;
    for (uint32_t component = 0; component < components->count; component++) {
        const uint32_t start = components->start[component];
        const struct members members = {&components->states[start],
                                        components->start[component + 1] - start};
        const struct bounds exits = exit_bounds(&solver, members);
        if (exits.low > exits.high) {
            solve_closed(&solver, members);
        } else {
            solve_transient(&solver, members, exits);
        }
    }
    const struct bounds gain = {solver.low[0], solver.high[0]};
    free(solver.low);
    free(solver.high);
    free(components->states);
    free(components->start);
    free(components->of_state);
    return gain;
}

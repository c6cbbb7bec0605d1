/* A good strategy spends nearly all its time in a small part of the lattice. So each round keeps
 * only the states that the last round's strategy, or a small change to it, is likely to reach, and
 * solves the decision process on that region. A state outside is valued as the kept state that
 * remains when it forgets its leftmost positions, which say least about the coming shifts. */
#include "machine/strategy/refined.h"

#include "base/alloc.h"
#include "base/numbering.h"
#include "machine/markov/process.h"
#include "machine/markov/speed.h"
#include "machine/strategy/heap.h"
#include "machine/strategy/heuristic.h"

#include <assert.h>

/* The first round keeps the states whose weight reaches the threshold; each next one lowers it. */
static const double FIRST_THRESHOLD = 0.02;
static const double THRESHOLD_STEP = 0.55;
enum { MIN_ROUNDS = 7, MAX_ROUNDS = 12 };

/* Scales a path's weight at each step that reads another position than the best so far. Without
 * such paths the region would lack those positions' successors, and they could never become best.
 */
static const double EXPLORATION = 0.05;

/* Bytes of shift deducted when a state outside the region is valued as one that knows less. Without
 * it, forgetting a match would seem to pay: reading that position again counts as a fresh draw. */
static const double FORGETTING_COST = 0.15;

/* The region is large enough when it predicts the real speed to within this share. */
static const double AGREEMENT = 0.002;

/* The budget: the region's states times the pattern's length, and the states beyond the region. */
enum { MAX_CHOICES = 400000, MAX_OUTSIDE = 8192 };

/* In each round the choices are improved so many times, each after so many sweeps of the values. */
enum { IMPROVEMENTS = 4, SWEEPS = 15 };

struct region {
    const struct lattice *lattice;
    struct numbering states; /* the empty set is the first */
    struct process process;
    double *value;
    size_t value_capacity;
    const struct choice **chosen;
};

/* The state of the region that values some set, and the cost of what it forgets of that set. */
struct stand_in {
    uint32_t state;
    double cost;
};

static struct stand_in stand_in_for(const struct region *region, position_set known) {
    struct stand_in found = {numbering_find(&region->states, &known), 0};
    while (found.state == HASH_ABSENT) {
        known &= known - 1;
        found = (struct stand_in){numbering_find(&region->states, &known), FORGETTING_COST};
    }
    return found;
}

static double value_of(const struct region *region, position_set known) {
    const struct stand_in found = stand_in_for(region, known);
    return region->value[found.state] - found.cost;
}

static double worth(const struct region *region, struct lattice_state state, unsigned position) {
    struct outcome outcomes[LATTICE_MAX_CLASSES];
    double sum = 0;
    for (size_t i = lattice_outcomes(region->lattice, state, position, outcomes); i-- > 0;) {
        if (outcomes[i].probability > 0) {
            sum +=
                outcomes[i].probability * (outcomes[i].shift + value_of(region, outcomes[i].next));
        }
    }
    return sum;
}

static unsigned best_position(const struct region *region, position_set known) {
    const uint32_t kept = numbering_find(&region->states, &known);
    if (kept != HASH_ABSENT) {
        return region->chosen[kept]->position;
    }
    const struct lattice_state state = lattice_state(region->lattice, known);
    double best = -DBL_MAX;
    unsigned position = 0;
    for (position_set left = region->lattice->all & ~known; left; left &= left - 1) {
        const double candidate = worth(region, state, lowest_bit(left));
        if (candidate > best - PROCESS_TIE) {
            best = candidate;
            position = lowest_bit(left);
        }
    }
    return position;
}

static void add_choice(struct region *region, struct lattice_state state, unsigned position) {
    struct outcome outcomes[LATTICE_MAX_CLASSES];
    process_add_choice(&region->process, position);
    for (size_t i = lattice_outcomes(region->lattice, state, position, outcomes); i-- > 0;) {
        if (outcomes[i].probability > 0) {
            const struct stand_in next = stand_in_for(region, outcomes[i].next);
            process_add_edge(&region->process, next.state, outcomes[i].shift - next.cost,
                             outcomes[i].probability);
        }
    }
}

static void choose(struct region *region) {
    for (uint32_t state = 0; state < region->states.count; state++) {
        region->chosen[state] = process_best_choice(&region->process, state, region->value);
    }
}

static void sweep(struct region *region, double *further) {
    for (uint32_t state = 0; state < region->states.count; state++) {
        const struct choice *choice = region->chosen[state];
        further[state] =
            choice->reward + process_expectation(&region->process, choice, region->value);
    }
    for (uint32_t state = 0; state < region->states.count; state++) {
        region->value[state] = PROCESS_LAZINESS * region->value[state] +
                               (1 - PROCESS_LAZINESS) * (further[state] - further[0]);
    }
}

/* Modified policy iteration. The next round goes on from these values, so they need not settle. */
static void solve(struct region *region) {
    const uint32_t count = region->states.count;
    assert(count > 0 && *numbering_key(&region->states, 0) == 0);
    for (uint32_t number = 0; number < count; number++) {
        const struct lattice_state state =
            lattice_state(region->lattice, *numbering_key(&region->states, number));
        process_add_state(&region->process);
        for (position_set left = region->lattice->all & ~state.known; left; left &= left - 1) {
            add_choice(region, state, lowest_bit(left));
        }
    }
    double *further = xmalloc(count, sizeof *further);
    region->chosen = xmalloc(count, sizeof(const struct choice *));
    choose(region);
    for (unsigned improvement = 0; improvement < IMPROVEMENTS; improvement++) {
        for (unsigned i = 0; i < SWEEPS; i++) {
            sweep(region, further);
        }
        choose(region);
    }
    free(further);
}

/* Returns whether the state is new. */
static bool keep(struct region *region, position_set known) {
    const uint32_t count = region->states.count;
    region->value = xgrow(region->value, &region->value_capacity, count + 1, sizeof *region->value);
    region->value[count] = 0;
    return numbering_add(&region->states, &known) == count;
}

static void region_free(struct region *region) {
    numbering_free(&region->states);
    process_free(&region->process);
    free(region->value);
    free(region->chosen);
}

static void queue_successors(const struct region *old, struct weighted from, double threshold,
                             struct heap *queue) {
    const struct lattice_state state = lattice_state(old->lattice, from.key);
    const unsigned best = best_position(old, state.known);
    for (position_set left = old->lattice->all & ~state.known; left; left &= left - 1) {
        const unsigned position = lowest_bit(left);
        const double weight = from.weight * (position == best ? 1 : EXPLORATION);
        if (weight < threshold) {
            continue;
        }
        struct outcome outcomes[LATTICE_MAX_CLASSES];
        for (size_t i = lattice_outcomes(old->lattice, state, position, outcomes); i-- > 0;) {
            const struct weighted next = {weight * outcomes[i].probability, outcomes[i].next};
            if (next.weight >= threshold) {
                heap_push(queue, next);
            }
        }
    }
}

static uint32_t state_budget(const struct lattice *lattice) {
    return MAX_CHOICES / lattice->length;
}

/* A state's weight is the probability of the likeliest path to it from the empty set. */
static void regrow(struct region *region, double threshold) {
    struct region grown = {.lattice = region->lattice, .states = {.width = 1}};
    struct heap queue = {0};
    heap_push(&queue, (struct weighted){.weight = 1});
    while (queue.count > 0 && grown.states.count < state_budget(region->lattice)) {
        const struct weighted next = heap_pop(&queue);
        if (keep(&grown, next.key)) {
            grown.value[grown.states.count - 1] = value_of(region, next.key);
            queue_successors(region, next, threshold, &queue);
        }
    }
    heap_free(&queue);
    region_free(region);
    *region = grown;
    solve(region);
}

struct completion {
    const struct region *region;
    uint32_t outside; /* states met so far that the region did not keep */
};

/* A real strategy forgets nothing, so it also has states outside the region. After MAX_OUTSIDE of
 * those, the others read from left to right, which adds only a polynomial number more. */
static unsigned choose_completing(void *context, position_set known) {
    struct completion *completion = context;
    const bool is_kept = numbering_find(&completion->region->states, &known) != HASH_ABSENT;
    return is_kept || completion->outside++ < MAX_OUTSIDE ? best_position(completion->region, known)
                                                          : lowest_bit(~known);
}

static bool predicts(const struct region *region, double speed) {
    const struct choice *first = region->chosen[0];
    const double gain = first->reward +
                        process_expectation(&region->process, first, region->value) -
                        region->value[0];
    return gain > (1 - AGREEMENT) * speed && gain < (1 + AGREEMENT) * speed;
}

/* Keeps the region's strategy if it is the best so far. Returns whether more rounds are pointless.
 */
static bool is_settled(const struct region *region, struct best_strategy *best) {
    const double before = best->speed;
    struct completion completion = {.region = region};
    struct machine candidate;
    lattice_extract(region->lattice, choose_completing, &completion, &candidate);
    best_strategy_consider(best, &candidate, region->lattice->model);
    const bool is_full = region->states.count == state_budget(region->lattice);
    return predicts(region, best->speed) || (is_full && best->speed < (1 + AGREEMENT) * before);
}

void refined_build(const struct lattice *lattice, struct machine *strategy) {
    struct region region = {.lattice = lattice, .states = {.width = 1}};
    keep(&region, 0);
    solve(&region);
    struct best_strategy best = {0};
    double threshold = FIRST_THRESHOLD;
    for (unsigned round = 1; round <= MAX_ROUNDS; round++) {
        regrow(&region, threshold);
        threshold *= THRESHOLD_STEP;
        if (round >= MIN_ROUNDS && is_settled(&region, &best)) {
            break;
        }
    }
    region_free(&region);
    struct machine heuristic;
    heuristic_build(lattice, REFINED_FLOOR_ORDER,
                    heuristic_default_horizon(lattice->length, REFINED_FLOOR_ORDER), &heuristic);
    best_strategy_consider(&best, &heuristic, lattice->model);
    *strategy = best.strategy;
}

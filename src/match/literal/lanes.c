#include "match/literal/lanes.h"

#include "match/costs.h"

#include <assert.h>
#include <stdlib.h>

/* Steps between looks at the lanes. In between nothing is tested, not even the end of the text. */
enum { ROUND = 32 };

enum { REPORTS_SHIFT = 32, STATE_SHIFT = 40 };
#define ONE_REPORT ((uint64_t)1 << REPORTS_SHIFT)

static uint64_t pack(const struct machine *strategy, uint32_t state, size_t window) {
    return ((uint64_t)state << STATE_SHIFT) + window + strategy->position[state];
}

static struct cursor unpack(const struct machine *strategy, uint64_t lane, uint64_t accesses) {
    const uint32_t state = (uint32_t)(lane >> STATE_SHIFT);
    return (struct cursor){(uint32_t)lane - strategy->position[state], state, accesses};
}

/* The steps so far in this round that reported. */
static uint8_t reports_of(uint64_t lane) {
    return (uint8_t)(lane >> REPORTS_SHIFT);
}

/* A finished lane waits in an extra state, whose entries are all 0. */
static uint64_t idle_lane(const struct machine *strategy) {
    return (uint64_t)strategy->state_count << STATE_SHIFT;
}

void lane_table_build(struct lane_table *table, const struct machine *strategy) {
    const size_t rows = (size_t)strategy->state_count + 1;
    assert(rows < (size_t)1 << (64 - STATE_SHIFT));
    table->strategy = strategy;
    table->entries = xcalloc(rows * strategy->class_count, sizeof *table->entries);
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        table->column[byte] = table->entries + rows * strategy->class_of[byte];
    }
    const struct transition *step = strategy->transitions;
    for (uint32_t state = 0; state < strategy->state_count; state++) {
        for (size_t symbol = 0; symbol < strategy->class_count; symbol++, step++) {
            table->entries[rows * symbol + state] = pack(strategy, step->next, step->shift) -
                                                    pack(strategy, state, 0) +
                                                    (step->reports ? ONE_REPORT : 0);
        }
    }
}

void lane_table_free(struct lane_table *table) {
    free(table->entries);
    table->entries = NULL;
}

void lanes_free(struct lanes *lanes) {
    for (size_t i = 0; i < STRATEGY_LANES; i++) {
        occurrences_free(&lanes->found[i]);
    }
}

/* Every lane before each step of a round, and after the last. */
struct round_log {
    uint64_t lanes[ROUND + 1][STRATEGY_LANES];
};

/* Kept out of line and scalar, so that each lane has a register of its own. Starts from the log's
 * last row. */
static __attribute__((noinline)) void run_round(const uint64_t *const *column, const uint8_t *text,
                                                volatile struct round_log *log) {
    uint64_t lane[STRATEGY_LANES];
#pragma GCC unroll 16
    for (size_t i = 0; i < STRATEGY_LANES; i++) {
        log->lanes[0][i] = lane[i] = log->lanes[ROUND][i];
    }
#pragma GCC unroll 32
    for (size_t step = 1; step <= ROUND; step++) {
#pragma GCC unroll 16
        for (size_t i = 0; i < STRATEGY_LANES; i++) {
            lane[i] += column[text[(uint32_t)lane[i]]][lane[i] >> STATE_SHIFT];
            log->lanes[step][i] = lane[i];
        }
    }
}

/* The lanes at work on one stretch of text. */
struct stretch {
    const struct machine *strategy;
    struct lanes *lanes;
    struct listing listings[STRATEGY_LANES];
    uint64_t steps; /* that every lane had taken before this round */
    struct round_log log;

    size_t goal[STRATEGY_LANES]; /* the window at which the lane next enters or leaves its share */
    bool entered[STRATEGY_LANES];
};

static struct cursor logged(const struct stretch *stretch, size_t lane, size_t step) {
    return unpack(stretch->strategy, stretch->log.lanes[step][lane], stretch->steps + step);
}

/* The first step of the round at which the lane had reached its goal; ROUND + 1 if it has not. */
static size_t step_at_goal(const struct stretch *stretch, size_t lane) {
    if (logged(stretch, lane, ROUND).window < stretch->goal[lane]) {
        return ROUND + 1;
    }
    size_t step = 0;
    while (logged(stretch, lane, step).window < stretch->goal[lane]) {
        step++;
    }
    return step;
}

/* Takes note of what a lane did in the last round, and returns whether it has finished. */
static bool review_lane(struct stretch *stretch, size_t lane) {
    struct cursor_path *path = &stretch->lanes->paths[lane];
    if (!stretch->entered[lane]) {
        const size_t step = step_at_goal(stretch, lane);
        if (step > ROUND) {
            return false;
        }
        stretch->entered[lane] = true;
        stretch->goal[lane] = path->stop;
        path->entry = logged(stretch, lane, step);
    }

    const size_t end = step_at_goal(stretch, lane);
    const uint8_t reports = reports_of(stretch->log.lanes[min_size(end, ROUND)][lane]);
    for (size_t seen = 0, step = 0; seen != reports; seen++) {
        while (reports_of(stretch->log.lanes[step + 1][lane]) == seen) {
            step++;
        }
        const struct listing *listing = &stretch->listings[lane];
        const struct cursor cursor = logged(stretch, lane, step);
        const uint8_t byte = listing->text.data[(uint32_t)stretch->log.lanes[step][lane]];
        listing_add(listing, stretch->strategy, machine_step(stretch->strategy, cursor.state, byte),
                    cursor.window);
    }
    if (end <= ROUND) {
        path->exit = logged(stretch, lane, end);
    }
    return end <= ROUND;
}

static void run_rounds(const struct lane_table *table, const uint8_t *text,
                       struct stretch *stretch) {
    uint64_t *const lanes = stretch->log.lanes[ROUND];
    for (size_t running = STRATEGY_LANES; running > 0; stretch->steps += ROUND) {
        run_round(table->column, text, &stretch->log);
        for (size_t i = 0; i < STRATEGY_LANES; i++) {
            /* The next offset to read is never before the window, so if it is short of the goal and
             * nothing was found, there is nothing to review. */
            if ((uint32_t)lanes[i] < stretch->goal[i] && reports_of(lanes[i]) == 0) {
                continue;
            }
            if (review_lane(stretch, i)) {
                lanes[i] = idle_lane(table->strategy);
                running--;
            } else {
                lanes[i] -= reports_of(lanes[i]) * ONE_REPORT;
            }
        }
    }
}

/* The windows for each lane, or 0 if there are too few. Lanes run past their shares, so room is
 * left after the last. Shares are multiples of the shortest pattern, which keeps cursors in step
 * where every shift is that long. */
static size_t lane_share(const struct lane_task *task, const struct machine *strategy) {
    const size_t length = strategy->pattern_length;
    const size_t overrun = (ROUND + 1) * max_size(length, strategy->longest);
    if (task->windows < overrun + WORTH_LANES_WINDOWS) {
        return 0;
    }
    return min_size(task->windows - overrun, task->most) / STRATEGY_LANES / length * length;
}

size_t lanes_run(struct lanes *lanes, const struct lane_table *table,
                 const struct lane_task *task) {
    const struct machine *strategy = table->strategy;
    const size_t length = strategy->pattern_length;
    const size_t share = lane_share(task, strategy);
    if (share == 0) {
        return 0;
    }
    const size_t run_up = min_size(task->run_up, share / length / 2) * length;
    struct stretch stretch = {.strategy = strategy, .lanes = lanes};
    for (size_t i = 0; i < STRATEGY_LANES; i++) {
        occurrences_clear(&lanes->found[i]);
        struct listing *listing = &stretch.listings[i];
        *listing = task->listing;
        listing->found = &lanes->found[i];
        const uint64_t first = listing->origin + i * share;
        listing->from = listing->from > first ? listing->from : first;
        listing->to =
            i + 1 < STRATEGY_LANES && first + share < listing->to ? first + share : listing->to;
        stretch.goal[i] = i * share;
        lanes->paths[i].stop = (i + 1) * share;
        stretch.log.lanes[ROUND][i] = i == 0 ? pack(strategy, task->state, 0)
                                             : pack(strategy, MACHINE_START, i * share - run_up);
    }
    run_rounds(table, task->listing.text.data, &stretch);
    lanes->accesses = stretch.steps * STRATEGY_LANES;
    return share * STRATEGY_LANES;
}

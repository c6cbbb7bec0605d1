#include "match/counted/exact_lanes.h"

#include "match/costs.h"

/* Windows shared out at a time, so that the lanes' text stays in the cache. */
#define STRETCH (256 * KIB)

/* Returns whether the step reported an occurrence. */
static inline bool take_step(const struct machine *strategy, const uint8_t *text,
                             struct cursor *cursor) {
    const uint8_t byte = text[cursor->window + strategy->position[cursor->state]];
    const struct transition *step = machine_step(strategy, cursor->state, byte);
    *cursor = (struct cursor){cursor->window + step->shift, step->next, cursor->accesses + 1};
    return step->reports;
}

/* Runs one cursor up to the window `stop`. Occurrences are listed unless `found` is NULL. */
static void run_alone(const struct machine *strategy, const uint8_t *text, size_t stop,
                      struct cursor *cursor, struct occurrences *found, uint64_t origin) {
    const uint32_t absent = strategy->class_count - 1;
    const size_t first_read = strategy->position[MACHINE_START];
    struct cursor now = *cursor;
    while (now.window < stop) {
        /* Cursors fail to meet where the text has none of the pattern's bytes. There this branch is
         * predicted, so that no read waits for the one before. */
        if (now.state == MACHINE_START &&
            strategy->class_of[text[now.window + first_read]] == absent) {
            now.window += first_read + 1;
            now.accesses++;
            continue;
        }
        const size_t window = now.window;
        if (take_step(strategy, text, &now) && found) {
            occurrences_add(found, origin + window);
        }
    }
    *cursor = now;
}

void exact_follow(const struct machine *strategy, const uint8_t *text,
                  const struct cursor_path *path, struct cursor *cursor) {
    struct cursor guess = path->entry;
    for (size_t steps = 0; cursor->window < path->stop && steps < LONGEST_MEETING; steps++) {
        if (cursor->window == guess.window && cursor->state == guess.state) {
            const uint64_t accesses = cursor->accesses + (path->exit.accesses - guess.accesses);
            *cursor = (struct cursor){path->exit.window, path->exit.state, accesses};
            return;
        }
        take_step(strategy, text, cursor->window <= guess.window ? cursor : &guess);
    }
    run_alone(strategy, text, path->stop, cursor, NULL, 0);
}

void exact_run(const struct lane_table *table, struct bytes text, struct cursor *cursor,
               struct lanes *lanes, struct occurrences *found, uint64_t origin) {
    const size_t length = table->strategy->pattern_length;
    const size_t stop = text.length >= length ? text.length - length + 1 : 0;
    while (cursor->window < stop) {
        const size_t start = cursor->window;
        const struct lane_task task = {.text = text.data + start,
                                       .windows = stop - start,
                                       .most = STRETCH,
                                       .state = cursor->state,
                                       .run_up = RUN_UP_WINDOWS,
                                       .origin = origin + start};
        if (lanes_run(lanes, table, &task) == 0) {
            break;
        }
        cursor->window = 0;
        for (size_t i = 0; i < STRATEGY_LANES; i++) {
            exact_follow(table->strategy, task.text, &lanes->paths[i], cursor);
            occurrences_append(found, &lanes->found[i]);
        }
        cursor->window += start;
    }
    run_alone(table->strategy, text.data, stop, cursor, found, origin);
}

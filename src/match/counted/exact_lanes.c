#include "match/counted/exact_lanes.h"

#include "match/costs.h"

/* Windows shared out at a time, so that the lanes' text stays in the cache. */
#define STRETCH (256 * KIB)

static inline void take_step(const struct machine *strategy, const struct listing *listing,
                             struct cursor *cursor) {
    const uint8_t byte = listing->text.data[cursor->window + strategy->position[cursor->state]];
    const struct transition *step = machine_step(strategy, cursor->state, byte);
    if (step->reports) {
        listing_add(listing, strategy, step, cursor->window);
    }
    *cursor = (struct cursor){cursor->window + step->shift, step->next, cursor->accesses + 1};
}

/* Runs one cursor up to the window `stop`. */
static void run_alone(const struct machine *strategy, const struct listing *listing, size_t stop,
                      struct cursor *cursor) {
    const uint8_t *text = listing->text.data;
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
        } else {
            take_step(strategy, listing, &now);
        }
    }
    *cursor = now;
}

void exact_follow(const struct machine *strategy, const struct listing *listing,
                  const struct cursor_path *path, struct cursor *cursor) {
    struct cursor guess = path->entry;
    for (size_t steps = 0; cursor->window < path->stop && steps < LONGEST_MEETING; steps++) {
        if (cursor->window == guess.window && cursor->state == guess.state) {
            const uint64_t accesses = cursor->accesses + (path->exit.accesses - guess.accesses);
            *cursor = (struct cursor){path->exit.window, path->exit.state, accesses};
            return;
        }
        take_step(strategy, listing, cursor->window <= guess.window ? cursor : &guess);
    }
    run_alone(strategy, listing, path->stop, cursor);
}

void exact_run(const struct lane_table *table, struct listing *listing, struct cursor *cursor,
               struct lanes *lanes) {
    const struct bytes text = listing->text;
    const size_t stop =
        text.length - min_size(text.length, listing_overhang(listing->set, table->strategy));
    while (cursor->window < stop) {
        const size_t start = cursor->window;
        struct lane_task task = {.listing = *listing,
                                 .windows = stop - start,
                                 .most = STRETCH,
                                 .state = cursor->state,
                                 .run_up = RUN_UP_WINDOWS};
        task.listing.text = bytes_slice(text, start, text.length);
        task.listing.origin += start;
        if (lanes_run(lanes, table, &task) == 0) {
            break;
        }
        for (size_t i = 0; i < STRATEGY_LANES; i++) {
            occurrences_append(listing->found, &lanes->found[i], 0);
        }
        const uint64_t listed = task.listing.origin + lanes->paths[STRATEGY_LANES - 1].exit.window;
        listing->from = task.listing.from = listed > listing->from ? listed : listing->from;
        cursor->window = 0;
        for (size_t i = 0; i < STRATEGY_LANES; i++) {
            exact_follow(table->strategy, &task.listing, &lanes->paths[i], cursor);
        }
        cursor->window += start;
    }
    run_alone(table->strategy, listing, stop, cursor);
}

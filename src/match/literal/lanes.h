/* The generic algorithm with several cursors at once. One cursor spends its time waiting for loads
 * that depend on each other; cursors in separate parts of the text wait together. */
#pragma once

#include "match/literal/listing.h"

/* As many as x86-64 has registers for: one more spills, and is slower. The cursors are scalar
 * because AVX2's gathers take three times as long on Zen 3. */
enum { STRATEGY_LANES = 10 };

/* A strategy packed so that a step is one addition: the entry for a state and a byte is the change
 * to a 64-bit lane, which holds a state, a count of occurrences and the offset to read next. */
struct lane_table {
    const struct machine *strategy;
    uint64_t *entries;
    const uint64_t *column[BYTE_VALUES]; /* a byte's entries, by state */
};

void lane_table_build(struct lane_table *table, const struct machine *strategy);
void lane_table_free(struct lane_table *table);

/* A cursor's way through some windows. Its accesses are those of `exit` less those of `entry`. */
struct cursor_path {
    struct cursor entry;
    struct cursor exit; /* the first time that its window was `stop` or later */
    size_t stop;
};

/* What each lane did in the last stretch. All zeros is ready. */
struct lanes {
    struct occurrences found[STRATEGY_LANES];
    struct cursor_path paths[STRATEGY_LANES];
    uint64_t accesses; /* of all the lanes together */
};

void lanes_free(struct lanes *lanes);

struct lane_task {
    struct listing listing; /* its text starts at the first window; each lane has its own list */
    size_t windows;
    size_t most;    /* of those to take */
    uint32_t state; /* of the first lane */
    size_t run_up;  /* pattern lengths that each other lane runs before its share */
};

/* Shares out the first windows, and returns how many: 0 if there are too few to be worth it. Lists
 * the occurrences that start before the last lane's exit, which in a set may be some more. */
size_t lanes_run(struct lanes *lanes, const struct lane_table *table, const struct lane_task *task);

/* Turns a filter's candidates into sites.
 *
 * A candidate is a window: the bytes that the pattern would cover if it lay on the text unchanged
 * around the piece that the filter saw. It is named by its end, since it may hang over either end
 * of the text. */
#pragma once

#include "match/approximate/aligner.h"

enum { CHECKER_MEMORY = 64 };

/* All zeros is ready for checker_start. */
struct checker {
    struct near_task task;
    struct span settled; /* under GOAL_LINES, the rest of the line of the last site */
    uint64_t round;      /* counts tasks */

    /* Each piece of a match proposes it again, so the last region of each pattern is remembered. */
    struct checked_region {
        uint64_t round;
        uint32_t pattern;
        struct span region;
    } checked[CHECKER_MEMORY];
    struct aligner aligner;
};

void checker_start(struct checker *checker, const struct near_task *task);

/* The ends of the windows that the task's sites can have, for a pattern of this many bytes. */
struct span checker_window_ends(const struct checker *checker, size_t pattern_bytes);

/* Adds the sites of the windows with these ends, for the pattern with this index. They come in no
 * order, and some may have been added before. */
void checker_examine(struct checker *checker, uint32_t index, struct span ends);

/* The generic algorithm in lanes, with exactly the accesses of the paper's single cursor.
 *
 * A cursor started anywhere in a text soon stands at the same window, in the same state, as one
 * that started at the beginning, and from there the two make the same accesses. So a segment of the
 * text can be run from a guess before the true cursor gets there. The true cursor then runs only
 * until it meets the guessed path, and takes over that path's count and end. */
#pragma once

#include "match/literal/lanes.h"

/* Moves the cursor past the last window of the text, and adds each occurrence that it reports, plus
 * `origin`, to the list. */
void exact_run(const struct lane_table *table, struct bytes text, struct cursor *cursor,
               struct lanes *lanes, struct occurrences *found, uint64_t origin);

/* Moves the true cursor, which is at the path's first window or later, to the stop of a path that
 * began as a guess. */
void exact_follow(const struct machine *strategy, const uint8_t *text,
                  const struct cursor_path *path, struct cursor *cursor);

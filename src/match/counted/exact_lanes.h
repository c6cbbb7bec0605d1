/* The generic algorithm in lanes, with exactly the accesses of the paper's single cursor.
 *
 * A cursor started anywhere in a text soon stands at the same window, in the same state, as one
 * that started at the beginning, and from there the two make the same accesses. So a segment of the
 * text can be run from a guess before the true cursor gets there. The true cursor then runs only
 * until it meets the guessed path, and takes over that path's count and end. */
#pragma once

#include "match/literal/lanes.h"

/* Moves the cursor past the last window whose steps stay inside the text, by listing_overhang. The
 *  listing's `from` is raised past what has been listed. */
void exact_run(const struct lane_table *table, struct listing *listing, struct cursor *cursor,
               struct lanes *lanes);

/* Moves the true cursor, which is at the path's first window or later, to the stop of a path that
 * began as a guess. The listing is from the path's exit on, or later. */
void exact_follow(const struct machine *strategy, const struct listing *listing,
                  const struct cursor_path *path, struct cursor *cursor);

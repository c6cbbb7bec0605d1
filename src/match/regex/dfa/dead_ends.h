/* Places where an anchored DFA once was, in a certain state, and from which it found no match. The
 * search for the longest match can read far past that match's end, as a(.*b)? does in a line of
 * a's. Stopping at known dead ends keeps successive searches linear (Reps, "Maximal-munch"
 * tokenization in linear time, 1998). Only checkpoints are remembered, so short runs pay nothing.
 */
#pragma once

#include "base/numbering.h"

enum { CHECKPOINT_SPACING = 128 };

/* All zeros is ready for dead_ends_clear. */
struct dead_ends {
    struct numbering places;
    uint64_t *passed; /* by the present run */
    size_t passed_count;
    size_t passed_capacity;
};

/* Returns false at a known dead end, and otherwise notes that the present run passed here. */
bool dead_ends_pass(struct dead_ends *dead_ends, size_t checkpoint, uint32_t state);

/* Ends a run, which noticed its last match when it had read up to `useful_end`. */
void dead_ends_end_run(struct dead_ends *dead_ends, size_t useful_end);

/* Forgets everything, and frees the memory. */
void dead_ends_clear(struct dead_ends *dead_ends);

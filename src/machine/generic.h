/* The paper's generic algorithm, to the letter: one cursor, any matching machine. */
#pragma once

#include "machine/machine.h"

/* All zeros is a cursor at the start of a text. */
struct cursor {
    size_t window; /* the paper's p, as an offset in the caller's buffer */
    uint32_t state;
    uint64_t accesses;
};

/* For one string. Runs to the next occurrence and stores its offset, or returns false once the
 * window or its next read would pass the end of text. To go on in another buffer, keep the bytes
 * from cursor->window on and rebase that offset; a shift may leave it beyond the end. */
bool generic_next(const struct machine *machine, struct cursor *cursor, struct bytes text,
                  size_t *occurrence);

struct run_counts {
    uint64_t accesses;
    uint64_t occurrences;
};

/* A read past the end of the text is no access. The run goes on as if it had found some byte, so
 * that a machine which looks beyond its window still reports an occurrence that ends the text. */
struct run_counts generic_count(const struct machine *machine, struct bytes text);

/* Runs as generic_count does, from the start of the text. Adds each access inside `part` to that
 * byte's entry of `reads`, whose first is for part.start, and returns how many there were. */
uint64_t generic_trace(const struct machine *machine, struct bytes text, struct span part,
                       uint32_t *reads);

/* The position lattice, carried over to a set. A candidate is a pattern at an offset in the window.
 * A state is the positions that have been read, and the candidates that agree with them all. A read
 * rules out some, and the window moves to the first that is still undecided. The occurrences that
 * it passes on the way are reported.
 *
 * A state is a word of positions, and then a bit for each candidate: by offset, then by pattern. */
#pragma once

#include "machine/set/set_machine.h"
#include "machine/strategy/lattice.h"

enum { SET_MAX_WORDS = SET_MAX_DEPTH * SET_MAX_PATTERNS / 64 };

struct set_lattice {
    const struct cut_set *cut;
    unsigned offset_shift; /* a candidate's bit is offset << offset_shift | pattern */
    size_t words;          /* of candidates */
    uint64_t start[1 + SET_MAX_WORDS];
    uint64_t *agreeing; /* the candidates that a read leaves: by position, then by symbol */
};

void set_lattice_init(struct set_lattice *lattice, const struct cut_set *cut);
void set_lattice_free(struct set_lattice *lattice);

/* Reads a position, as machine_rules.step does. The reports may be NULL. */
unsigned set_lattice_step(const struct set_lattice *lattice, const uint64_t *state,
                          unsigned position, uint32_t symbol, uint64_t *next,
                          struct report_list *reports);

/* The unknown positions before the earliest end of any candidate, and the first unknown one. A
 * search that keeps to these never waits for more text to report a match in a finished line. */
position_set set_lattice_near_positions(const struct set_lattice *lattice, const uint64_t *state);

static inline position_set first_positions(size_t count) {
    return count < 64 ? single_bit((unsigned)count) - 1 : UINT64_MAX;
}

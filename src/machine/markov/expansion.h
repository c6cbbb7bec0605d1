/* The full-memory expansion: a machine whose states also hold what was read in the window. */
#pragma once

#include "base/numbering.h"
#include "machine/machine.h"

enum memory_kind {
    MEMORY_FULL,
    MEMORY_USEFUL, /* forgets what can never be read again: far smaller, and of the same speed */
};

struct expansion {
    struct machine machine; /* bytes outside the alphabet lead to the sink */
    struct numbering states;
    size_t span;        /* positions that a state can remember */
    size_t state_limit; /* max_states, less if states count as several */
};

enum { NOT_READ = -1 };

/* The alphabet is not empty. Returns false if the expansion has more than max_states states, where
 * a state with a very long row or memory counts as several. Free it either way. */
bool expansion_build(struct expansion *expansion, const struct machine *machine,
                     struct bytes alphabet, enum memory_kind kind, size_t max_states);
void expansion_free(struct expansion *expansion);

/* The state of the original machine that this one came from. */
uint32_t expansion_origin(const struct expansion *expansion, uint32_t state);

/* The class, in the expansion's machine, that was read at the position, or NOT_READ. */
int expansion_memory(const struct expansion *expansion, uint32_t state, size_t position);

/* Whether each state goes with one memory only, so that the machine is its own expansion. */
bool machine_is_standard(const struct machine *machine, struct bytes alphabet);

/* Whether no state that it reaches makes a useless access: one whose result is known already, or
 * changes nothing. To report an occurrence is to change something. */
bool machine_is_compact(const struct machine *machine, struct bytes alphabet);

/* Numbers the states that a text over the alphabet can reach, in breadth-first order. */
struct numbering machine_reachable(const struct machine *machine, struct bytes alphabet);

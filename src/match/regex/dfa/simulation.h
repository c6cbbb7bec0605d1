/* Runs an NFA on one character at a time, following all its paths at once. A path is called a
 * thread here, and is known by the instruction that it has come to. A match is seen one character
 * late, because assertions look at the character that follows. */
#pragma once

#include "match/regex/dfa/nfa.h"

struct visit;
struct task;

struct simulation {
    const struct nfa *nfa;
    bool is_anchored; /* otherwise a new thread starts at every character */

    /* Its whole state, which the user may set. There is room for a thread at each instruction. */
    uint32_t *threads; /* by preference in an ordered NFA, and otherwise sorted */
    uint32_t thread_count;
    unsigned context; /* of the character last read */

    uint32_t *moved;
    struct visit *visits;
    uint64_t step; /* counts the characters read, so that visits need no clearing */
    struct task *tasks;
    size_t task_capacity;
};

void simulation_init(struct simulation *simulation, const struct nfa *nfa, bool is_anchored);
void simulation_free(struct simulation *simulation);

/* Reads a character, and returns whether a match ends before it. No thread passes a terminator,
 * unless matches may span lines. */
bool simulation_read(struct simulation *simulation, uint32_t character, bool is_final_cr);

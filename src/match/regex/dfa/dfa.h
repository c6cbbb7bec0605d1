/* A lazy DFA over bytes, for one thread. A state is a state of the NFA's simulation, together with
 * the bytes so far of an unfinished character. Each transition is computed when a text first needs
 * it, and then costs one load.
 *
 * The states share a bounded cache. When it is full it is emptied, and so any call that returns a
 * state voids all others but those in `held`. At worst every byte then costs one step of the
 * simulation, which is still linear in the text. */
#pragma once

#include "base/hash_table.h"
#include "match/regex/dfa/simulation.h"

/* A state is the offset of its row in the table, chosen so that its low bits are these flags. */
enum {
    DFA_MATCHED = 1, /* its last byte showed a match */
    DFA_IDLE = 2,    /* no match has begun and could go on */
    DFA_FLAGS = 3,
};

/* The state for a transition not yet computed; all its own lead to itself. */
enum { DFA_UNKNOWN = 0 };

enum { DFA_HELD = 12 };

struct dfa {
    const uint32_t *columns[BYTE_VALUES]; /* columns[byte][state] is the next state */
    uint32_t dead;           /* in an anchored DFA, the state from which no match can follow */
    uint32_t held[DFA_HELD]; /* states that are renumbered, not lost, when the cache is emptied */
    uint64_t flushes;        /* times that it was emptied */
    uint64_t misses;         /* transitions computed */

    /* The owner may set this before the first start, which is then at every instruction. Such a DFA
     * takes up a match at any point of it. */
    bool starts_anywhere;

    struct nfa nfa;
    struct simulation simulation;
    struct unicode_blocks blocks;
    uint32_t starts[CONTEXT_COUNT];
    size_t width;    /* of a row: the alphabet's columns, and one for each kind of end */
    uint32_t *table; /* each row is followed by its state's key */
    size_t used;
    size_t capacity;
    size_t limit; /* these three count entries of the table */
    struct hash_table states;
};

/* As nfa_build. An anchored DFA finds only the matches that begin where it does. The cache takes
 * about `cache_size` bytes at most, but always has room for the states in use. */
struct dfa *dfa_new(const struct node *tree, const struct alphabet *alphabet, enum nfa_kind kind,
                    bool is_anchored, size_t cache_size);
void dfa_free(struct dfa *dfa);

/* The state in which to begin reading at an offset that is not inside a character. */
uint32_t dfa_start(struct dfa *dfa, struct bytes text, size_t at);

uint32_t dfa_compute(struct dfa *dfa, uint32_t state, uint8_t byte);

/* A reversed DFA takes the characters last to first, but the bytes of each in their usual order. */
static inline uint32_t dfa_step(struct dfa *dfa, uint32_t state, uint8_t byte) {
    const uint32_t next = dfa->columns[byte][state];
    return __builtin_expect(next != DFA_UNKNOWN, true) ? next : dfa_compute(dfa, state, byte);
}

/* Reads what stands beyond the text, where that differs from a terminator. */
uint32_t dfa_step_end(struct dfa *dfa, uint32_t state);

/* Reads a byte as a stray one, whatever follows. */
uint32_t dfa_step_stray(struct dfa *dfa, uint32_t state, uint8_t byte);

static inline bool dfa_has_match(size_t state) {
    return state & DFA_MATCHED;
}

/* In a state that has a match, the bytes that were read after the match. */
size_t dfa_match_delay(const struct dfa *dfa, uint32_t state);

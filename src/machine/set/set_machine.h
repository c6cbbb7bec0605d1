/* What every machine for a set is built from: the patterns' symbols, and a rule for each step. */
#pragma once

#include "machine/machine.h"
#include "machine/set/pattern_set.h"

/* A machine checks at most so many positions of each pattern. */
enum { SET_MAX_DEPTH = 64 };

/* A set whose patterns, none empty, are cut to some depth. */
struct cut_set {
    const struct pattern_set *set;
    size_t count;
    uint8_t lengths[SET_MAX_PATTERNS];
    size_t shortest;
    size_t longest;

    /* Bytes that no position tells apart are one symbol. Those that none holds are the last. */
    uint32_t symbol_count;
    uint8_t symbol_of[BYTE_VALUES];
    uint8_t member[BYTE_VALUES]; /* a byte of each symbol */
};

/* The set has 1 to SET_MAX_PATTERNS patterns, and must outlive the result. */
void cut_set_init(struct cut_set *cut, const struct pattern_set *set, size_t depth);

/* For a position within the pattern. */
static inline bool cut_set_holds(const struct cut_set *cut, size_t pattern, size_t position,
                                 uint32_t symbol) {
    return byte_set_has(&cut->set->patterns[pattern].positions[position], cut->member[symbol]);
}

/* All zeros is none. */
struct report_list {
    struct report *items;
    size_t count;
    size_t capacity;
};

/* A machine whose states are keys of some words. */
struct machine_rules {
    size_t width;
    const uint64_t *start;
    unsigned (*position)(const void *context, const uint64_t *state);

    /* Writes the next state, adds any reports, and returns the shift. */
    unsigned (*step)(const void *context, const uint64_t *state, unsigned position, uint32_t symbol,
                     uint64_t *next, struct report_list *reports);
    const void *context;
};

/* Lists the states that can be reached, breadth first. Returns false, and no machine, if they have
 * more than so many transitions. */
bool set_machine_build(const struct cut_set *cut, const struct machine_rules *rules,
                       size_t most_transitions, struct machine *machine);

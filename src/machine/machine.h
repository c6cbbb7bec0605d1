/* The paper's w-matching machine. It slides a window of the pattern's length over the text. Each
 * state names a position in the window to read, and the byte found there gives the next state and
 * the shift of the window. Bytes that the machine cannot tell apart share a symbol class. */
#pragma once

#include "base/bytes.h"

enum { MACHINE_START = 0 };

/* The sink is the state after a read that cannot happen, such as another byte at a position that
 * was read before. No run enters it, so it has no row. */
#define MACHINE_SINK UINT32_MAX

struct transition {
    uint32_t next;  /* the paper's delta */
    uint16_t shift; /* the paper's gamma */
    bool reports;   /* this read completes an occurrence; the paper calls its state pre-match */
};

/* In a machine for a set, one of the occurrences that a transition reports. */
struct report {
    uint8_t offset; /* of its start, in the window before the shift */
    uint8_t length; /* as far as the machine has checked it */
    uint8_t pattern;
};

struct machine {
    size_t pattern_length; /* for a set, the shortest */
    uint32_t state_count;
    uint32_t class_count;
    uint8_t class_of[BYTE_VALUES];
    uint32_t *position;             /* the paper's alpha: per state, where to read next */
    struct transition *transitions; /* state_count rows of class_count */

    /* For a set; otherwise all zeros. */
    size_t longest;         /* it reads no further than this into the window */
    uint32_t *first_report; /* per transition, and one more for the end */
    struct report *reports;
};

static inline struct transition *machine_row(const struct machine *machine, uint32_t state) {
    return &machine->transitions[(size_t)state * machine->class_count];
}

static inline const struct transition *machine_step(const struct machine *machine, uint32_t state,
                                                    uint8_t byte) {
    return &machine_row(machine, state)[machine->class_of[byte]];
}

/* The indices in machine->reports of what a transition reports, by rising offset. */
static inline struct span machine_reports(const struct machine *machine,
                                          const struct transition *step) {
    const uint32_t *first = &machine->first_report[step - machine->transitions];
    return (struct span){first[0], first[1]};
}

/* Gives each symbol of the pattern a class, in order of appearance, and all other bytes the last.
 * Returns the number of classes. With fold_case, an ASCII letter's two cases are one symbol. */
uint32_t classes_of_pattern(struct bytes pattern, bool fold_case, uint8_t class_of[BYTE_VALUES]);

/* Appends a state and returns its row for the caller to fill. *capacity starts at 0. */
struct transition *machine_add_state(struct machine *machine, size_t *capacity, uint32_t position);

/* The paper's order: the furthest position that the machine reads. */
uint32_t machine_order(const struct machine *machine);

/* For assertions: whether every class and transition is in range, and only reads inside the window
 * report occurrences. Takes one pass over the table. */
bool machine_is_well_formed(const struct machine *machine);

/* Leaves the machine all zeros, which is also safe to free. */
void machine_free(struct machine *machine);

/* The paper's w-matching machine. Bytes that it cannot tell apart share a symbol class. */
#pragma once

#include "base/bytes.h"

enum { MACHINE_START = 0 };

struct transition {
    uint32_t next;  /* delta */
    uint16_t shift; /* gamma */
    bool reports;   /* the state is pre-match and the symbol is the pattern's: an occurrence */
};

struct machine {
    size_t pattern_length;
    uint32_t state_count;
    uint32_t class_count;
    uint8_t class_of[BYTE_VALUES];
    uint32_t *position;             /* alpha, per state: where in the window to read next */
    struct transition *transitions; /* state_count rows of class_count */
};

static inline const struct transition *machine_step(const struct machine *machine, uint32_t state,
                                                    uint8_t byte) {
    return &machine->transitions[(size_t)state * machine->class_count + machine->class_of[byte]];
}

/* Leaves the machine all zeros, which is also safe to free. */
void machine_free(struct machine *machine);

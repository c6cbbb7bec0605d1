/* The string-matching automaton and Shift-And read every byte once, in order. They fill the first
 * window, and from then on read its last position and shift by one. */
#include "base/alloc.h"
#include "machine/classic/parts.h"

enum { WORD_BITS = 64 };

/* The state is the length of the longest prefix of the pattern that ends the text read so far. */
static uint32_t *row(const struct classic *classic, size_t state) {
    return &classic->automaton[state * BYTE_VALUES];
}

static void automaton_prepare(struct classic *classic) {
    const struct bytes pattern = classic->pattern;
    classic->automaton = xcalloc(pattern.length + 1, BYTE_VALUES * sizeof *classic->automaton);
    for (size_t state = 0; state < pattern.length; state++) {
        const uint32_t border = row(classic, state)[pattern.data[state]];
        row(classic, state)[pattern.data[state]] = (uint32_t)state + 1;
        memcpy(row(classic, state + 1), row(classic, border), BYTE_VALUES * sizeof(uint32_t));
    }
}

static struct classic_step automaton_step(const struct classic *classic, struct classic_state state,
                                          uint8_t byte) {
    const uint32_t matched = row(classic, state.memory)[byte];
    if (state.position + 1U < classic->pattern.length) {
        return read_next(state.position + 1U, 0, matched);
    }
    return (struct classic_step){
        {state.position, 0, matched}, 1, matched == classic->pattern.length};
}

static void automaton_search(const struct classic *classic, struct scan *saved, size_t stop) {
    const size_t last = classic->pattern.length - 1;
    struct scan scan = *saved;
    for (; scan.filled < last; scan.filled++) {
        scan.matched = row(classic, scan.matched)[scan_read(&scan, scan.filled)];
    }
    for (; scan.window < stop; scan.window++) {
        scan.matched = row(classic, scan.matched)[scan_read(&scan, last)];
        if (scan.matched > last) {
            scan_report(&scan);
        }
    }
    *saved = scan;
}

/* Shift-And keeps a bit for every prefix that ends the text read so far. The longest of them
 * determines the others, so its machine is the automaton's. */
static void shift_and_prepare(struct classic *classic) {
    automaton_prepare(classic);
    classic->masks = xcalloc(BYTE_VALUES, sizeof *classic->masks);
    for (size_t position = 0; position < classic->pattern.length; position++) {
        classic->masks[classic->pattern.data[position]] |= (uint64_t)1 << position;
    }
}

static void shift_and_search(const struct classic *classic, struct scan *saved, size_t stop) {
    const size_t last = classic->pattern.length - 1;
    struct scan scan = *saved;
    for (; scan.filled < last; scan.filled++) {
        scan.prefixes = (scan.prefixes << 1 | 1) & classic->masks[scan_read(&scan, scan.filled)];
    }
    for (; scan.window < stop; scan.window++) {
        scan.prefixes = (scan.prefixes << 1 | 1) & classic->masks[scan_read(&scan, last)];
        if (scan.prefixes >> last) {
            scan_report(&scan);
        }
    }
    *saved = scan;
}

const struct classic_algorithm classic_automaton = {.name = "automaton",
                                                    .prepare = automaton_prepare,
                                                    .step = automaton_step,
                                                    .search = automaton_search};

const struct classic_algorithm classic_shift_and = {.name = "shift-and",
                                                    .max_length = WORD_BITS,
                                                    .prepare = shift_and_prepare,
                                                    .step = automaton_step,
                                                    .search = shift_and_search};

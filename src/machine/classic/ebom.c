/* EBOM reads the window backwards through the factor oracle of the reversed pattern, and moves it
 * past the byte that the oracle rejects. It always reads the first two bytes together.
 *
 * The published loop ends only on a rejection, so after an occurrence it reads one byte more, the
 * one before the window. The paper counts that access; here it falls on the window's first byte. */
#include "base/alloc.h"
#include "machine/classic/parts.h"

/* No edge leads to the oracle's start, so 0 in the table can stand for a missing edge. */
enum { START = 0, REJECTED = 0 };

enum { READING, OVERRUNNING };

/* The oracle takes 1 KiB for each byte of the pattern. */
enum { MAX_LENGTH = 16384 };

static uint32_t *edge(const struct classic *classic, size_t state, uint8_t byte) {
    return &classic->automaton[state * BYTE_VALUES + byte];
}

/* Allauzen, Crochemore and Raffinot's online construction. */
static void prepare(struct classic *classic) {
    const size_t length = classic->pattern.length;
    classic->automaton = xcalloc(length + 1, BYTE_VALUES * sizeof *classic->automaton);
    ptrdiff_t *supply = xmalloc(length + 1, sizeof *supply);
    supply[START] = -1;
    for (size_t state = 1; state <= length; state++) {
        const uint8_t byte = classic->pattern.data[length - state];
        ptrdiff_t from = (ptrdiff_t)state - 1;
        while (from >= 0 && *edge(classic, (size_t)from, byte) == REJECTED) {
            *edge(classic, (size_t)from, byte) = (uint32_t)state;
            from = supply[from];
        }
        supply[state] = from < 0 ? START : (ptrdiff_t)*edge(classic, (size_t)from, byte);
    }
    free(supply);
    classic->first_position = (uint32_t)length - 1;
}

static uint32_t follow(const struct classic *classic, uint32_t state, uint8_t byte) {
    return state == REJECTED ? REJECTED : *edge(classic, state, byte);
}

/* The memory is the oracle's state. The only word of full length that it accepts is the pattern. */
static struct classic_step step(const struct classic *classic, struct classic_state state,
                                uint8_t byte) {
    if (state.phase == OVERRUNNING) {
        return start_over(classic, 1);
    }
    if (state.position == classic->first_position) {
        return read_next(state.position - 1U, READING, *edge(classic, START, byte));
    }
    const uint32_t next = follow(classic, state.memory, byte);
    if (next == REJECTED) {
        return start_over(classic, state.position + 1U);
    }
    if (state.position > 0) {
        return read_next(state.position - 1U, READING, next);
    }
    return reporting(read_next(0, OVERRUNNING, 0), true);
}

static void search(const struct classic *classic, struct scan *saved, size_t stop) {
    const size_t last = classic->pattern.length - 1;
    struct scan scan = *saved;
    while (scan.window < stop) {
        size_t position = last - 1;
        uint32_t state = *edge(classic, START, scan_read(&scan, last));
        state = follow(classic, state, scan_read(&scan, position));
        while (state != REJECTED && position > 0) {
            state = *edge(classic, state, scan_read(&scan, --position));
        }
        if (state != REJECTED) {
            scan_report(&scan);
            scan_read(&scan, 0);
        }
        scan.window += position + 1;
    }
    *saved = scan;
}

const struct classic_algorithm classic_ebom = {.name = "ebom",
                                               .min_length = 2,
                                               .max_length = MAX_LENGTH,
                                               .prepare = prepare,
                                               .step = step,
                                               .search = search};

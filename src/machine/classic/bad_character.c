/* Quicksearch, Horspool and FJS: the shift lines one byte of text up with the pattern. */
#include "machine/classic/parts.h"

enum { STARTING, COMPARING, SHIFTING };

/* The shift for a byte is the distance from its last place before `anchor` to there. */
static void prepare_bad_character(struct classic *classic, size_t anchor) {
    prepare_shifts(classic, BYTE_VALUES, anchor + 1);
    for (size_t position = 0; position < anchor; position++) {
        classic->shifts[classic->pattern.data[position]] = (uint32_t)(anchor - position);
    }
}

/* Quicksearch compares from left to right, then reads the byte after the window for the shift. */

static void quicksearch_prepare(struct classic *classic) {
    prepare_bad_character(classic, classic->pattern.length);
}

static struct classic_step quicksearch_step(const struct classic *classic,
                                            struct classic_state state, uint8_t byte) {
    if (state.phase == SHIFTING) {
        return start_over(classic, classic->shifts[byte]);
    }
    return compare_step(classic, state, byte, read_next(classic->pattern.length, SHIFTING, 0));
}

static void quicksearch_search(const struct classic *classic, struct scan *saved, size_t stop) {
    struct scan scan = *saved;
    while (scan.window < stop) {
        scan_compare(&scan, classic->pattern, 0);
        scan.window += classic->shifts[scan_read_ahead(&scan, classic->pattern.length)];
    }
    *saved = scan;
}

/* Horspool compares from right to left. Its first access also gives the shift. */

static void horspool_prepare(struct classic *classic) {
    const size_t last = classic->pattern.length - 1;
    prepare_bad_character(classic, last);
    classic->first_position = (uint32_t)last;
    classic->shift_after_check = classic->shifts[classic->pattern.data[last]];
}

static struct classic_step horspool_step(const struct classic *classic, struct classic_state state,
                                         uint8_t byte) {
    const bool matches = byte == classic->pattern.data[state.position];
    if (matches && state.position > 0) {
        return read_next(state.position - 1U, COMPARING, 0);
    }
    const size_t shift =
        state.phase == STARTING ? classic->shifts[byte] : classic->shift_after_check;
    return reporting(start_over(classic, shift), matches);
}

static void horspool_search(const struct classic *classic, struct scan *saved, size_t stop) {
    const uint8_t *pattern = classic->pattern.data;
    const size_t last = classic->pattern.length - 1;
    struct scan scan = *saved;
    while (scan.window < stop) {
        const uint8_t byte = scan_read(&scan, last);
        if (byte == pattern[last]) {
            size_t left = last;
            while (left > 0 && scan_read(&scan, left - 1) == pattern[left - 1]) {
                left--;
            }
            if (left == 0) {
                scan_report(&scan);
            }
        }
        scan.window += classic->shifts[byte];
    }
    *saved = scan;
}

/* FJS shifts as Quicksearch until the last byte matches. Then it compares the whole window and
 * shifts as Knuth-Morris-Pratt, but keeps no memory: that is how the paper's figures count it. */

static void fjs_prepare(struct classic *classic) {
    prepare_bad_character(classic, classic->pattern.length);
    prepare_fallback(classic, true);
    classic->first_position = (uint32_t)classic->pattern.length - 1;
}

static size_t fjs_shift(const struct classic *classic, size_t matched) {
    return (size_t)((ptrdiff_t)matched - classic->fallback[matched]);
}

static struct classic_step fjs_step(const struct classic *classic, struct classic_state state,
                                    uint8_t byte) {
    if (state.phase == SHIFTING) {
        return start_over(classic, classic->shifts[byte]);
    }
    const bool matches = byte == classic->pattern.data[state.position];
    if (state.phase == STARTING) {
        return matches ? read_next(0, COMPARING, 0)
                       : read_next(classic->pattern.length, SHIFTING, 0);
    }
    const size_t shift = fjs_shift(classic, (size_t)state.position + matches);
    return compare_step(classic, state, byte, start_over(classic, shift));
}

static void fjs_search(const struct classic *classic, struct scan *saved, size_t stop) {
    const size_t last = classic->pattern.length - 1;
    struct scan scan = *saved;
    while (scan.window < stop) {
        if (scan_read(&scan, last) == classic->pattern.data[last]) {
            scan.window += fjs_shift(classic, scan_compare(&scan, classic->pattern, 0));
        } else {
            scan.window += classic->shifts[scan_read_ahead(&scan, last + 1)];
        }
    }
    *saved = scan;
}

const struct classic_algorithm classic_quicksearch = {.name = "quicksearch",
                                                      .prepare = quicksearch_prepare,
                                                      .step = quicksearch_step,
                                                      .search = quicksearch_search};

const struct classic_algorithm classic_horspool = {.name = "horspool",
                                                   .prepare = horspool_prepare,
                                                   .step = horspool_step,
                                                   .search = horspool_search};

const struct classic_algorithm classic_fjs = {
    .name = "fjs", .prepare = fjs_prepare, .step = fjs_step, .search = fjs_search};

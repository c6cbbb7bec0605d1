/* Naive, Morris-Pratt and Knuth-Morris-Pratt: one access per comparison, from left to right. */
#include "base/alloc.h"
#include "machine/classic/parts.h"

static struct classic_step naive_step(const struct classic *classic, struct classic_state state,
                                      uint8_t byte) {
    return compare_step(classic, state, byte, start_over(classic, 1));
}

static void naive_search(const struct classic *classic, struct scan *saved, size_t stop) {
    struct scan scan = *saved;
    for (; scan.window < stop; scan.window++) {
        scan_compare(&scan, classic->pattern, 0);
    }
    *saved = scan;
}

void prepare_fallback(struct classic *classic, bool knuth) {
    const struct bytes pattern = classic->pattern;
    ptrdiff_t *fallback = xmalloc(pattern.length + 1, sizeof *fallback);
    fallback[0] = -1;
    ptrdiff_t border = -1;
    for (size_t length = 1; length <= pattern.length; length++) {
        while (border >= 0 && pattern.data[border] != pattern.data[length - 1]) {
            border = fallback[border];
        }
        border++;
        const bool fails_again =
            knuth && length < pattern.length && pattern.data[border] == pattern.data[length];
        fallback[length] = fails_again ? fallback[border] : border;
    }
    classic->fallback = fallback;
}

static void prepare_morris_pratt(struct classic *classic) {
    prepare_fallback(classic, false);
}

static void prepare_knuth_morris_pratt(struct classic *classic) {
    prepare_fallback(classic, true);
}

static struct classic_step fallback_step(const struct classic *classic, struct classic_state state,
                                         uint8_t byte) {
    const ptrdiff_t matched = state.position + (byte == classic->pattern.data[state.position]);
    const ptrdiff_t kept = classic->fallback[matched];
    const struct classic_step after = {.next = {.position = (uint16_t)(kept > 0 ? kept : 0)},
                                       .shift = (uint32_t)(matched - kept)};
    return compare_step(classic, state, byte, after);
}

static void fallback_search(const struct classic *classic, struct scan *saved, size_t stop) {
    struct scan scan = *saved;
    while (scan.window < stop) {
        const size_t matched = scan_compare(&scan, classic->pattern, scan.matched);
        const ptrdiff_t kept = classic->fallback[matched];
        scan.window += (size_t)((ptrdiff_t)matched - kept);
        scan.matched = kept > 0 ? (size_t)kept : 0;
    }
    *saved = scan;
}

const struct classic_algorithm classic_naive = {
    .name = "naive", .step = naive_step, .search = naive_search};

const struct classic_algorithm classic_morris_pratt = {.name = "mp",
                                                       .prepare = prepare_morris_pratt,
                                                       .step = fallback_step,
                                                       .search = fallback_search};

const struct classic_algorithm classic_knuth_morris_pratt = {.name = "kmp",
                                                             .prepare = prepare_knuth_morris_pratt,
                                                             .step = fallback_step,
                                                             .search = fallback_search};

/* TVSBS compares the last byte, the first, then the others from right to left. The two bytes after
 * the window give the shift. */
#include "machine/classic/parts.h"

enum { COMPARING, FIRST_AHEAD, SECOND_AHEAD };

static size_t pair(size_t first, size_t second) {
    return first * BYTE_VALUES + second;
}

/* Berry and Ravindran's table, filled from the longest shifts to the shortest. */
static void prepare(struct classic *classic) {
    const uint8_t *pattern = classic->pattern.data;
    const size_t length = classic->pattern.length;
    prepare_shifts(classic, pair(BYTE_VALUES, 0), length + 2);
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        classic->shifts[pair(byte, pattern[0])] = (uint32_t)length + 1;
    }
    for (size_t at = 0; at + 1 < length; at++) {
        classic->shifts[pair(pattern[at], pattern[at + 1])] = (uint32_t)(length - at);
    }
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        classic->shifts[pair(pattern[length - 1], byte)] = 1;
    }
    classic->first_position = (uint32_t)length - 1;
}

/* While comparing, the memory counts the bytes that have matched. */
static struct classic_step step(const struct classic *classic, struct classic_state state,
                                uint8_t byte) {
    const size_t length = classic->pattern.length;
    if (state.phase == FIRST_AHEAD) {
        return read_next(length + 1, SECOND_AHEAD, byte);
    }
    if (state.phase == SECOND_AHEAD) {
        return start_over(classic, classic->shifts[pair(state.memory, byte)]);
    }
    const bool matches = byte == classic->pattern.data[state.position];
    const uint32_t matched = state.memory + 1;
    if (matches && matched < length) {
        return read_next(matched == 1 ? 0 : length - matched, COMPARING, matched);
    }
    return reporting(read_next(length, FIRST_AHEAD, 0), matches);
}

static inline bool window_matches(struct scan *scan, struct bytes pattern) {
    const size_t last = pattern.length - 1;
    if (scan_read(scan, last) != pattern.data[last] ||
        (last > 0 && scan_read(scan, 0) != pattern.data[0])) {
        return false;
    }
    for (size_t after = last; after > 1; after--) {
        if (scan_read(scan, after - 1) != pattern.data[after - 1]) {
            return false;
        }
    }
    return true;
}

static void search(const struct classic *classic, struct scan *saved, size_t stop) {
    struct scan scan = *saved;
    while (scan.window < stop) {
        if (window_matches(&scan, classic->pattern)) {
            scan_report(&scan);
        }
        const uint8_t first = scan_read_ahead(&scan, classic->pattern.length);
        const uint8_t second = scan_read_ahead(&scan, classic->pattern.length + 1);
        scan.window += classic->shifts[pair(first, second)];
    }
    *saved = scan;
}

const struct classic_algorithm classic_tvsbs = {
    .name = "tvsbs", .prepare = prepare, .step = step, .search = search};

/* HASHq with q = 3: a hash of the window's last three bytes gives the shift. Where it is that of
 * the pattern's last three, the window is compared from left to right. */
#include "machine/classic/parts.h"

enum { Q = 3 };
enum { HASHING, COMPARING };

static uint8_t extend_hash(uint32_t hash, uint8_t byte) {
    return (uint8_t)(2 * hash + byte);
}

static void prepare(struct classic *classic) {
    const size_t last_gram = classic->pattern.length - Q;
    prepare_shifts(classic, BYTE_VALUES, last_gram + 1);
    for (size_t at = 0; at <= last_gram; at++) {
        const uint8_t *gram = classic->pattern.data + at;
        uint32_t *shift = &classic->shifts[extend_hash(extend_hash(gram[0], gram[1]), gram[2])];
        classic->shift_after_check = *shift; /* the last gram's is the one that stays */
        *shift = (uint32_t)(last_gram - at);
    }
    classic->first_position = (uint32_t)last_gram;
}

static struct classic_step step(const struct classic *classic, struct classic_state state,
                                uint8_t byte) {
    if (state.phase == COMPARING) {
        return compare_step(classic, state, byte, start_over(classic, classic->shift_after_check));
    }
    const uint8_t hash = extend_hash(state.memory, byte);
    if (state.position + 1U < classic->pattern.length) {
        return read_next(state.position + 1U, HASHING, hash);
    }
    const size_t shift = classic->shifts[hash];
    return shift > 0 ? start_over(classic, shift) : read_next(0, COMPARING, 0);
}

static void search(const struct classic *classic, struct scan *saved, size_t stop) {
    const size_t last_gram = classic->pattern.length - Q;
    struct scan scan = *saved;
    while (scan.window < stop) {
        uint8_t hash = scan_read(&scan, last_gram);
        hash = extend_hash(hash, scan_read(&scan, last_gram + 1));
        hash = extend_hash(hash, scan_read(&scan, last_gram + 2));
        size_t shift = classic->shifts[hash];
        if (shift == 0) {
            scan_compare(&scan, classic->pattern, 0);
            shift = classic->shift_after_check;
        }
        scan.window += shift;
    }
    *saved = scan;
}

const struct classic_algorithm classic_hashq = {.name = "hashq",
                                                .min_length = Q,
                                                .hashes = true,
                                                .prepare = prepare,
                                                .step = step,
                                                .search = search};

#include "match/set/lane_filter.h"

#include "base/alloc.h"
#include "match/set/automaton.h"

#include <assert.h>

/* Enough to hide a look-up in the second cache, and few enough to stay in registers. */
enum { LANES = 8 };

/* Words of windows in each lane's part: enough that the overlap costs a few percent. */
enum { PART_WORDS = 8 };

/* States whose numbers have the same high byte. */
enum { PAGE = 256 };

enum { STATES_PER_LINE = 64 / sizeof(uint16_t) };

/* Past this, the look-ups miss the second cache too often. */
#define MOST_TABLE_BYTES (4 * MIB)

/* Strings with more bytes than this in all hardly ever fit, so their automaton is not built. */
#define MOST_STRING_BYTES (192 * KIB)

/* Builds the automaton of the reversed prefixes, unless there are none or too many. */
static bool build_reversed(struct automaton *automaton, const struct bytes *strings, size_t count,
                           size_t longest, bool fold_case) {
    size_t taken = 0;
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        taken += strings[i].length <= longest;
        total += strings[i].length <= longest ? min_size(strings[i].length, LANE_PREFIX) : 0;
    }
    if (taken == 0 || total > MOST_STRING_BYTES) {
        return false;
    }
    struct bytes *reversed = xmalloc(taken, sizeof *reversed);
    uint8_t *const storage = xmalloc(total, 1);
    uint8_t *next = storage;
    for (size_t i = 0, done = 0; i < count; i++) {
        if (strings[i].length <= longest) {
            const size_t length = min_size(strings[i].length, LANE_PREFIX);
            reversed[done++] = (struct bytes){next, length};
            for (size_t left = length; left > 0; left--) {
                *next++ = strings[i].data[left - 1];
            }
        }
    }
    automaton_build(automaton, reversed, taken, fold_case);
    free(storage);
    free(reversed);
    return true;
}

/* A search keeps only the low byte of each state's number, so that byte must tell whether it
 * accepts. Each page of numbers is therefore shared out in the proportion of the two kinds of
 * state. Stores the numbers, and returns the height of a column. */
static size_t number_states(const struct automaton *automaton, uint32_t *numbers,
                            uint8_t *least_accepting) {
    assert(automaton->state_count > 0);
    size_t others = 0;
    for (size_t state = 0; state < automaton->state_count; state++) {
        others += automaton->states[state].output == AUTOMATON_ROOT;
    }
    *least_accepting = (uint8_t)(1 + (PAGE - 2) * others / automaton->state_count);
    uint32_t next_other = 0;
    uint32_t next_accepting = *least_accepting;
    for (size_t state = 0; state < automaton->state_count; state++) {
        if (automaton->states[state].output == AUTOMATON_ROOT) {
            numbers[state] = next_other++;
            next_other +=
                next_other % PAGE == *least_accepting ? (uint32_t)(PAGE - *least_accepting) : 0;
        } else {
            numbers[state] = next_accepting++;
            next_accepting += next_accepting % PAGE == 0 ? *least_accepting : 0U;
        }
    }
    /* An odd number of cache lines, so that the tops of the columns do not compete for one set. */
    return ((max_size(next_other, next_accepting) / STATES_PER_LINE + 1) | 1) * STATES_PER_LINE;
}

static void fill_columns(struct lane_filter *filter, const struct automaton *automaton,
                         const uint32_t *numbers, size_t height) {
    filter->table = xcalloc_table(automaton->class_count * height, sizeof *filter->table);
    for (uint32_t state = 0; state < automaton->state_count; state++) {
        for (size_t symbol = 1; symbol < automaton->class_count; symbol++) {
            filter->table[symbol * height + numbers[state]] =
                (uint16_t)numbers[automaton_follow(automaton, state, symbol)];
        }
    }
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        filter->columns[byte] = filter->table + automaton->class_of[byte] * height;
    }
}

struct lane_filter *lane_filter_new(const struct bytes *strings, size_t count, size_t longest,
                                    bool fold_case) {
    struct automaton automaton;
    if (!build_reversed(&automaton, strings, count, longest, fold_case)) {
        return NULL;
    }
    uint32_t *numbers = xmalloc(automaton.state_count, sizeof *numbers);
    uint8_t least_accepting;
    const size_t height = number_states(&automaton, numbers, &least_accepting);
    struct lane_filter *filter = NULL;
    if (height <= UINT16_MAX &&
        height * automaton.class_count * sizeof(uint16_t) <= MOST_TABLE_BYTES) {
        filter = xmalloc(1, sizeof *filter);
        filter->kernels = vector_best();
        filter->accepting = (struct byte_ranges){1, {{least_accepting, UINT8_MAX}}};
        filter->overlap = automaton.states[automaton.state_count - 1].depth - 1;
        fill_columns(filter, &automaton, numbers, height);
    }
    free(numbers);
    automaton_free(&automaton);
    return filter;
}

void lane_filter_free(struct lane_filter *filter) {
    if (filter) {
        free(filter->table);
        free(filter);
    }
}

/* Marks one part for each lane. With constant sizes, the lanes are all addressed from one register.
 */
static inline __attribute__((always_inline)) void mark_parts(const struct lane_filter *filter,
                                                             size_t lanes, size_t part_words,
                                                             const uint8_t *windows,
                                                             struct candidate_word *words) {
    const size_t part = part_words * WORD_WINDOWS;
    uint8_t reached[LANES * PART_WORDS * WORD_WINDOWS];
    size_t states[LANES] = {0};
    for (size_t at = part + filter->overlap - 1; at >= part; at--) {
#pragma GCC unroll 8
        for (size_t lane = 0; lane < lanes; lane++) {
            states[lane] = filter->columns[windows[lane * part + at]][states[lane]];
        }
    }
    for (size_t at = part - 1; at != SIZE_MAX; at--) {
#pragma GCC unroll 8
        for (size_t lane = 0; lane < lanes; lane++) {
            states[lane] = filter->columns[windows[lane * part + at]][states[lane]];
            reached[lane * part + at] = (uint8_t)states[lane];
        }
    }
    uint64_t accepting[LANES * PART_WORDS];
    filter->kernels->select_ranges(&filter->accepting, reached, lanes * part_words, accepting);
    for (size_t i = 0; i < lanes * part_words; i++) {
        words[i].bits |= accepting[i];
    }
}

void lane_filter_mark(const struct lane_filter *filter, const uint8_t *windows,
                      struct candidate_word *words, size_t word_count) {
    const size_t batch = (size_t)LANES * PART_WORDS;
    size_t done = 0;
    for (; word_count - done >= batch; done += batch) {
        mark_parts(filter, LANES, PART_WORDS, windows + done * WORD_WINDOWS, words + done);
    }
    for (; word_count - done >= LANES; done += LANES) {
        mark_parts(filter, LANES, 1, windows + done * WORD_WINDOWS, words + done);
    }
    for (; done < word_count; done++) {
        mark_parts(filter, 1, 1, windows + done * WORD_WINDOWS, words + done);
    }
}

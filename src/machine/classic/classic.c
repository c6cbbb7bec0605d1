#include "machine/classic/classic.h"

#include "base/alloc.h"
#include "base/numbering.h"
#include "machine/classic/parts.h"

#include <assert.h>

const struct classic_algorithm *const classic_algorithms[CLASSIC_COUNT] = {
    &classic_naive,       &classic_morris_pratt, &classic_knuth_morris_pratt,
    &classic_quicksearch, &classic_horspool,     &classic_fjs,
    &classic_tvsbs,       &classic_ebom,         &classic_hashq,
    &classic_shift_and,   &classic_automaton,
};

bool classic_applies(const struct classic_algorithm *algorithm, size_t length, struct buffer *why) {
    if (length < algorithm->min_length) {
        buffer_printf(why, "needs a pattern of at least %zu bytes", algorithm->min_length);
        return false;
    }
    if (algorithm->max_length > 0 && length > algorithm->max_length) {
        buffer_printf(why, "needs a pattern of at most %zu bytes", algorithm->max_length);
        return false;
    }
    return true;
}

void classic_init(struct classic *classic, const struct classic_algorithm *algorithm,
                  struct bytes pattern) {
    assert(pattern.length > 0 && pattern.length >= algorithm->min_length);
    *classic = (struct classic){.algorithm = algorithm, .pattern = pattern};
    if (algorithm->prepare) {
        algorithm->prepare(classic);
    }
}

void classic_free(struct classic *classic) {
    free(classic->shifts);
    free(classic->fallback);
    free(classic->automaton);
    free(classic->masks);
    *classic = (struct classic){0};
}

void prepare_shifts(struct classic *classic, size_t count, size_t shift) {
    classic->shifts = xmalloc(count, sizeof *classic->shifts);
    for (size_t i = 0; i < count; i++) {
        classic->shifts[i] = (uint32_t)shift;
    }
}

static uint32_t choose_classes(const struct classic *classic, uint8_t class_of[BYTE_VALUES]) {
    if (!classic->algorithm->hashes) {
        return classes_of_pattern(classic->pattern, false, class_of);
    }
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        class_of[byte] = (uint8_t)byte;
    }
    return BYTE_VALUES;
}

static uint32_t number_state(struct numbering *states, struct classic_state state) {
    uint64_t key;
    _Static_assert(sizeof state == sizeof key, "a state is one word, without padding");
    memcpy(&key, &state, sizeof key);
    return numbering_add(states, &key);
}

void classic_machine(const struct classic *classic, struct machine *machine) {
    assert(classic->pattern.length <= CLASSIC_MAX_MACHINE_LENGTH);
    *machine = (struct machine){.pattern_length = classic->pattern.length};
    machine->class_count = choose_classes(classic, machine->class_of);
    uint8_t member[BYTE_VALUES] = {0};
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        member[machine->class_of[byte]] = (uint8_t)byte;
    }
    struct numbering states = {.width = 1};
    number_state(&states, start_over(classic, 0).next);
    size_t capacity = 0;
    for (uint32_t number = 0; number < states.count; number++) {
        struct classic_state state;
        memcpy(&state, numbering_key(&states, number), sizeof state);
        struct transition *row = machine_add_state(machine, &capacity, state.position);
        for (uint32_t symbol = 0; symbol < machine->class_count; symbol++) {
            const struct classic_step step =
                classic->algorithm->step(classic, state, member[symbol]);
            row[symbol] = (struct transition){number_state(&states, step.next),
                                              (uint16_t)step.shift, step.reports};
        }
    }
    numbering_free(&states);
    assert(machine_is_well_formed(machine));
}

void classic_search(const struct classic *classic, struct scan *scan, bool is_last) {
    const size_t reach = classic->pattern.length + (is_last ? 0 : CLASSIC_LOOKAHEAD);
    if (scan->text.length >= reach) {
        classic->algorithm->search(classic, scan, scan->text.length - reach + 1);
    }
}

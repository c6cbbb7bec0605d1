#include "machine/set/set_machine.h"

#include "base/alloc.h"
#include "base/numbering.h"

#include <assert.h>

/* Parts each symbol into the bytes that the class has and the others, and numbers the parts afresh.
 */
static void split_symbols(struct cut_set *cut, const struct byte_set *class) {
    uint16_t part_of[BYTE_VALUES][2] = {{0}}; /* plus 1 */
    cut->symbol_count = 0;
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        uint16_t *part = &part_of[cut->symbol_of[byte]][byte_set_has(class, byte)];
        *part = *part ? *part : (uint16_t)++cut->symbol_count;
        cut->symbol_of[byte] = (uint8_t)(*part - 1);
    }
}

static void put_absent_last(struct cut_set *cut, const struct byte_set *used) {
    const uint8_t last = (uint8_t)(cut->symbol_count - 1);
    uint8_t absent = last;
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        absent = byte_set_has(used, byte) ? absent : cut->symbol_of[byte];
    }
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        uint8_t *symbol = &cut->symbol_of[byte];
        *symbol = *symbol == absent ? last : *symbol == last ? absent : *symbol;
        cut->member[*symbol] = (uint8_t)byte;
    }
}

void cut_set_init(struct cut_set *cut, const struct pattern_set *set, size_t depth) {
    assert(set->count > 0 && set->count <= SET_MAX_PATTERNS && depth <= SET_MAX_DEPTH);
    *cut = (struct cut_set){.set = set,
                            .count = set->count,
                            .shortest = min_size(pattern_set_shortest(set), depth),
                            .longest = min_size(pattern_set_longest(set), depth)};
    assert(cut->shortest > 0);
    struct byte_set used = {0};
    for (size_t i = 0; i < set->count; i++) {
        cut->lengths[i] = (uint8_t)min_size(set->patterns[i].length, depth);
        for (size_t at = 0; at < cut->lengths[i]; at++) {
            split_symbols(cut, &set->patterns[i].positions[at]);
            byte_set_add_all(&used, &set->patterns[i].positions[at]);
        }
    }
    put_absent_last(cut, &used);
}

bool set_machine_build(const struct cut_set *cut, const struct machine_rules *rules,
                       size_t most_transitions, struct machine *machine) {
    *machine = (struct machine){
        .pattern_length = cut->shortest, .class_count = cut->symbol_count, .longest = cut->longest};
    memcpy(machine->class_of, cut->symbol_of, sizeof machine->class_of);
    struct numbering states = {.width = rules->width};
    numbering_add(&states, rules->start);
    uint64_t *next = xmalloc(rules->width, sizeof *next);
    struct report_list reports = {0};
    size_t state_capacity = 0;
    size_t listed = 0; /* in first_report */
    size_t list_capacity = 0;
    APPEND(machine->first_report, listed, list_capacity, 0);
    for (uint32_t state = 0; state < states.count && listed <= most_transitions; state++) {
        const unsigned position = rules->position(rules->context, numbering_key(&states, state));
        struct transition *row = machine_add_state(machine, &state_capacity, position);
        for (uint32_t symbol = 0; symbol < cut->symbol_count; symbol++) {
            const size_t before = reports.count;
            const unsigned shift = rules->step(rules->context, numbering_key(&states, state),
                                               position, symbol, next, &reports);
            row[symbol] = (struct transition){numbering_add(&states, next), (uint16_t)shift,
                                              reports.count > before};
            APPEND(machine->first_report, listed, list_capacity, (uint32_t)reports.count);
        }
    }
    machine->reports = reports.items;
    const bool is_whole = machine->state_count == states.count;
    assert(!is_whole || machine_is_well_formed(machine));
    if (!is_whole) {
        machine_free(machine);
    }
    free(next);
    numbering_free(&states);
    return is_whole;
}

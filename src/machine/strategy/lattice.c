#include "machine/strategy/lattice.h"

#include "base/numbering.h"

#include <assert.h>

void lattice_init(struct lattice *lattice, struct bytes pattern, bool fold_case,
                  const struct model *model) {
    assert(pattern.length > 0 && pattern.length <= LATTICE_MAX_LENGTH);
    *lattice = (struct lattice){.length = (unsigned)pattern.length, .model = model};
    lattice->class_count = classes_of_pattern(pattern, fold_case, lattice->class_of);
    model_add_classes(model, lattice->class_of, lattice->probability);
    for (unsigned position = 0; position < lattice->length; position++) {
        const uint8_t symbol = lattice->class_of[pattern.data[position]];
        lattice->pattern[position] = symbol;
        lattice->mirrored[symbol] |= single_bit(63 - position);
        lattice->all |= single_bit(position);
    }
}

struct lattice_state lattice_state(const struct lattice *lattice, position_set known) {
    shift_set shifts = UINT64_MAX;
    for (position_set left = known; left; left &= left - 1) {
        const unsigned position = lowest_bit(left);
        shifts &= lattice_shifts(lattice, position, lattice->pattern[position]);
    }
    return (struct lattice_state){known, shifts};
}

void lattice_extract(const struct lattice *lattice, position_chooser *choose, void *context,
                     struct machine *strategy) {
    *strategy =
        (struct machine){.pattern_length = lattice->length, .class_count = lattice->class_count};
    memcpy(strategy->class_of, lattice->class_of, sizeof strategy->class_of);
    struct numbering states = {.width = 1};
    numbering_add(&states, &(position_set){0});
    size_t capacity = 0;
    for (uint32_t number = 0; number < states.count; number++) {
        const struct lattice_state state = lattice_state(lattice, *numbering_key(&states, number));
        const unsigned position = choose(context, state.known);
        assert(position < lattice->length && !(state.known & single_bit(position)));
        struct transition *row = machine_add_state(strategy, &capacity, position);
        for (unsigned symbol = 0; symbol < lattice->class_count; symbol++) {
            const struct lattice_edge edge = lattice_edge(lattice, state, position, symbol);
            row[symbol] = (struct transition){numbering_add(&states, &edge.next),
                                              (uint16_t)edge.shift, edge.reports};
        }
    }
    numbering_free(&states);
    assert(machine_is_well_formed(strategy));
}

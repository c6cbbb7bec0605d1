#include "machine/lattice.h"

#include "machine/numbering.h"

void lattice_init(struct lattice *lattice, struct bytes pattern, bool fold_case,
                  const struct model *model) {
    *lattice = (struct lattice){.length = (unsigned)pattern.length};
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

/* Goes through the shifts rather than the symbols, since a few known positions leave few shifts.
 * Each shift up to the position serves the one symbol that it brings there; the first shift
 * beyond the position serves all that remain. */
size_t lattice_outcomes(const struct lattice *lattice, struct lattice_state state,
                        unsigned position, struct outcome *outcomes) {
    const position_set read = state.known | single_bit(position);
    const shift_set beyond = UINT64_MAX << position;
    unsigned symbol = lattice->pattern[position];
    const struct lattice_edge match = lattice_edge(lattice, state, position, symbol);
    outcomes[0] = (struct outcome){match.next, match.shift, lattice->probability[symbol]};
    double remaining = 1 - lattice->probability[symbol];
    size_t count = 1;
    shift_set within = state.shifts & ~lattice_shifts(lattice, position, symbol);
    for (; within; within &= ~lattice_shifts(lattice, position, symbol)) {
        const unsigned shift = lowest_bit(within) + 1;
        symbol = lattice->pattern[position - shift];
        outcomes[count++] = (struct outcome){read >> shift, shift, lattice->probability[symbol]};
        remaining -= lattice->probability[symbol];
    }
    const unsigned shift = lowest_bit(state.shifts & beyond) + 1;
    /* What rounding leaves of a probability that is really 0. */
    const double noise = 1e-15;
    outcomes[count++] =
        (struct outcome){positions_shifted(read, shift), shift, remaining > noise ? remaining : 0};
    return count;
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
        struct transition *row = machine_add_state(strategy, &capacity, position);
        for (unsigned symbol = 0; symbol < lattice->class_count; symbol++) {
            const struct lattice_edge edge = lattice_edge(lattice, state, position, symbol);
            row[symbol] = (struct transition){numbering_add(&states, &edge.next),
                                              (uint16_t)edge.shift, edge.reports};
        }
    }
    numbering_free(&states);
}

#include "machine/speed.h"

/* The chain of the paper's first theorem. Scaling by what avoids the sink gives the symbol that
 * is read again probability 1. */
static void add_state(struct process *chain, const struct machine *machine, uint32_t state,
                      const double *probability) {
    const struct transition *row = machine_row(machine, state);
    double possible = 0;
    for (uint32_t symbol = 0; symbol < machine->class_count; symbol++) {
        possible += row[symbol].next == MACHINE_SINK ? 0 : probability[symbol];
    }
    process_add_state(chain);
    process_add_choice(chain, machine->position[state]);
    for (uint32_t symbol = 0; symbol < machine->class_count; symbol++) {
        if (row[symbol].next != MACHINE_SINK && probability[symbol] > 0) {
            process_add_edge(chain, row[symbol].next, row[symbol].shift,
                             probability[symbol] / possible);
        }
    }
}

struct bounds standard_speed(const struct machine *machine, const struct model *model,
                             double effort) {
    double probability[BYTE_VALUES] = {0};
    model_add_classes(model, machine->class_of, probability);
    struct process chain = {0};
    for (uint32_t state = 0; state < machine->state_count; state++) {
        add_state(&chain, machine, state, probability);
    }
    const struct bounds speed = chain_gain(&chain, effort);
    process_free(&chain);
    return speed;
}

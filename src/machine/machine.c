#include "machine/machine.h"

#include "base/alloc.h"

uint32_t classes_of_pattern(struct bytes pattern, bool fold_case, uint8_t class_of[BYTE_VALUES]) {
    bool present[BYTE_VALUES] = {false};
    uint32_t count = 0;
    for (size_t at = 0; at < pattern.length; at++) {
        const uint8_t byte = pattern.data[at];
        if (!present[byte]) {
            const uint8_t twin = fold_case && ascii_is_letter(byte) ? byte ^ 0x20 : byte;
            present[byte] = present[twin] = true;
            class_of[byte] = class_of[twin] = (uint8_t)count++;
        }
    }
    bool any_absent = false;
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        if (!present[byte]) {
            class_of[byte] = (uint8_t)count;
            any_absent = true;
        }
    }
    return count + any_absent;
}

struct transition *machine_add_state(struct machine *machine, size_t *capacity, uint32_t position) {
    if (machine->state_count == *capacity) {
        machine->position =
            xgrow(machine->position, capacity, *capacity + 1, sizeof *machine->position);
        machine->transitions = xrealloc(machine->transitions, *capacity,
                                        machine->class_count * sizeof *machine->transitions);
    }
    machine->position[machine->state_count] = position;
    return machine_row(machine, machine->state_count++);
}

uint32_t machine_order(const struct machine *machine) {
    uint32_t order = 0;
    for (uint32_t state = 0; state < machine->state_count; state++) {
        order = machine->position[state] > order ? machine->position[state] : order;
    }
    return order;
}

bool machine_is_well_formed(const struct machine *machine) {
    bool sound = machine->pattern_length > 0 && machine->state_count > 0;
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        sound &= machine->class_of[byte] < machine->class_count;
    }
    for (uint32_t state = 0; state < machine->state_count; state++) {
        const struct transition *row = machine_row(machine, state);
        const bool reads_window =
            machine->position[state] < max_size(machine->pattern_length, machine->longest);
        for (uint32_t symbol = 0; symbol < machine->class_count; symbol++) {
            sound &= row[symbol].next < machine->state_count || row[symbol].next == MACHINE_SINK;
            sound &= reads_window || !row[symbol].reports;
        }
    }
    return sound;
}

void machine_free(struct machine *machine) {
    free(machine->position);
    free(machine->transitions);
    free(machine->first_report);
    free(machine->reports);
    *machine = (struct machine){0};
}

#include "match/generic.h"

bool generic_next(const struct machine *machine, struct cursor *cursor, struct bytes text,
                  size_t *occurrence) {
    struct cursor now = *cursor;
    bool found = false;
    while (!found && now.window + machine->pattern_length <= text.length) {
        const size_t read_at = now.window + machine->position[now.state];
        if (read_at >= text.length) {
            break;
        }
        const struct transition *step = machine_step(machine, now.state, text.data[read_at]);
        if (step->reports) {
            *occurrence = now.window;
            found = true;
        }
        now.accesses++;
        now.window += step->shift;
        now.state = step->next;
    }
    *cursor = now;
    return found;
}

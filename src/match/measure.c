#include "match/measure.h"

#include "match/generic.h"

struct run_counts measure_text(const struct machine *machine, struct bytes text) {
    struct cursor cursor = {0};
    uint64_t occurrences = 0;
    for (;;) {
        size_t offset;
        while (generic_next(machine, &cursor, text, &offset)) {
            occurrences++;
        }
        if (cursor.window + machine->pattern_length > text.length) {
            return (struct run_counts){cursor.accesses, occurrences};
        }
        const struct transition *step = machine_step(machine, cursor.state, 0);
        cursor.window += step->shift;
        cursor.state = step->next;
    }
}

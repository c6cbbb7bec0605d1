#include "machine/generic.h"

#include <assert.h>

bool generic_next(const struct machine *machine, struct cursor *cursor, struct bytes text,
                  size_t *occurrence) {
    assert(cursor->state < machine->state_count);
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

/* How many of a transition's occurrences end within `room` bytes of the window's start. */
static size_t count_reports(const struct machine *machine, const struct transition *step,
                            size_t room) {
    if (!machine->first_report) {
        return 1;
    }
    size_t count = 0;
    for (struct span left = machine_reports(machine, step); left.start < left.end; left.start++) {
        count +=
            (size_t)machine->reports[left.start].offset + machine->reports[left.start].length <=
            room;
    }
    return count;
}

struct run_counts generic_count(const struct machine *machine, struct bytes text) {
    struct run_counts counts = {0};
    uint32_t state = MACHINE_START;
    for (size_t window = 0; window + machine->pattern_length <= text.length;) {
        const size_t read_at = window + machine->position[state];
        const struct transition *step =
            machine_step(machine, state, read_at < text.length ? text.data[read_at] : 0);
        counts.accesses += read_at < text.length;
        if (step->reports) {
            counts.occurrences += count_reports(machine, step, text.length - window);
        }
        window += step->shift;
        state = step->next;
    }
    return counts;
}

uint64_t generic_trace(const struct machine *machine, struct bytes text, struct span part,
                       uint32_t *reads) {
    assert(part.end <= text.length);
    struct cursor cursor = {0};
    while (cursor.window < part.end && cursor.window + machine->pattern_length <= text.length) {
        const size_t read_at = cursor.window + machine->position[cursor.state];
        if (read_at >= part.start && read_at < part.end) {
            reads[read_at - part.start]++;
            cursor.accesses++;
        }
        const struct transition *step =
            machine_step(machine, cursor.state, read_at < text.length ? text.data[read_at] : 0);
        cursor.window += step->shift;
        cursor.state = step->next;
    }
    return cursor.accesses;
}

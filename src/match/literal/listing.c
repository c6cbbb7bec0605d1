#include "match/literal/listing.h"

/* In bytes from a reported start. */
struct verdict {
    size_t room;   /* to the end of the text */
    size_t extent; /* to the first mismatch, or either end */
    size_t length; /* of the whole pattern */
};

static struct verdict verify(const struct listing *listing, struct report report, size_t window) {
    const struct class_pattern *pattern = &listing->set->patterns[report.pattern];
    const size_t length = listing->text.length;
    const struct bytes rest =
        bytes_slice(listing->text, min_size(window + report.offset, length), length);
    return (struct verdict){rest.length, class_pattern_extent(pattern, rest, report.length),
                            pattern->length};
}

void listing_add(const struct listing *listing, const struct machine *machine,
                 const struct transition *step, size_t window) {
    const uint64_t offset = listing->origin + window;
    if (!listing->set) {
        if (offset >= listing->from && offset < listing->to) {
            occurrences_add(listing->found, offset);
        }
        return;
    }
    for (struct span left = machine_reports(machine, step); left.start < left.end; left.start++) {
        const struct report report = machine->reports[left.start];
        if (offset + report.offset < listing->from || offset + report.offset >= listing->to) {
            continue;
        }
        const struct verdict verdict = verify(listing, report, window);
        if (verdict.extent <= verdict.room) {
            const bool met_mismatch = verdict.extent < min_size(verdict.length, verdict.room);
            listing->found->verifying += verdict.extent - report.length + met_mismatch;
            if (verdict.extent == verdict.length) {
                occurrences_add(listing->found, offset + report.offset);
            }
        }
    }
}

static bool needs_more_text(const struct listing *listing, const struct machine *machine,
                            const struct transition *step, size_t window) {
    for (struct span left = machine_reports(machine, step); left.start < left.end; left.start++) {
        const struct report report = machine->reports[left.start];
        const size_t length = listing->set->patterns[report.pattern].length;
        if (window + report.offset + length > listing->text.length) {
            const struct verdict verdict = verify(listing, report, window);
            if (verdict.extent == verdict.room) {
                return true;
            }
        }
    }
    return false;
}

void listing_run(const struct listing *listing, const struct machine *machine,
                 struct cursor *cursor, bool is_last) {
    const struct bytes text = listing->text;
    struct cursor now = *cursor;
    while (now.window + machine->pattern_length <= text.length) {
        const size_t read_at = now.window + machine->position[now.state];
        const bool is_inside = read_at < text.length;
        const struct transition *step =
            machine_step(machine, now.state, is_inside ? text.data[read_at] : 0);
        if (!is_last && (!is_inside ||
                         (step->reports && needs_more_text(listing, machine, step, now.window)))) {
            break;
        }
        if (step->reports) {
            listing_add(listing, machine, step, now.window);
        }
        now = (struct cursor){now.window + step->shift, step->next, now.accesses + is_inside};
    }
    *cursor = now;
}

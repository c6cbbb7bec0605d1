#include "match/literal/scan.h"

/* How far one cursor goes without an occurrence before another gear gets its chance. */
enum { CURSOR_STRETCH = 512 };

/* Lanes stop at every occurrence until their round ends. With occurrences in more than this share
 * of the candidate words, one cursor that can jump to the next line does better. */
#define CROWDED_WORDS (CANDIDATE_WORDS * 9 / 10)

void scan_init(struct scan *scan, const struct literal *literal) {
    memset(scan, 0, sizeof *scan);
    scan->gearbox.literal = literal;
}

void scan_free(struct scan *scan) {
    gearbox_free(&scan->gearbox);
}

void scan_adapt(struct scan *scan, const struct forecast *forecast) {
    gearbox_adapt(&scan->gearbox, forecast);
}

static void forget_position(struct scan *scan) {
    candidates_reset(&scan->candidates, 0);
    scan->cursor.window = 0;
    scan->cursor.state = MACHINE_START;
}

void scan_load(struct scan *scan, struct bytes text) {
    const size_t length = scan->gearbox.literal->pattern.length;
    scan->text = text;
    scan->windows = text.length >= length ? text.length - length + 1 : 0;
    scan->asked = 0;
    scan->memory = (struct verifier_memory){.accesses = scan->memory.accesses};
    forget_position(scan);
}

uint64_t scan_accesses(const struct scan *scan) {
    return scan->accesses + scan->cursor.accesses + scan->memory.accesses;
}

static struct bytes window_view(const struct scan *scan) {
    return plan_view(scan->gearbox.plan, scan->gearbox.literal->pattern.length, scan->text);
}

/* Lists at most one occurrence, keeping the cursor's state when it stands where it is needed. */
static void run_cursor(struct scan *scan, size_t from) {
    const struct machine *strategy = &scan->gearbox.plan->machine;
    if (scan->gear != GEAR_CURSOR || scan->cursor.window != from) {
        scan->cursor.window = from;
        scan->cursor.state = MACHINE_START;
    }
    struct bytes view = window_view(scan);
    view.length = min_size(view.length, from + CURSOR_STRETCH + strategy->pattern_length);
    size_t occurrence = 0;
    const bool found = generic_next(strategy, &scan->cursor, view, &occurrence);
    candidates_reset(&scan->candidates, scan->cursor.window);
    scan->candidates.words[0] = (struct candidate_word){occurrence, 1};
    scan->candidates.count = found;
    scan->crowded &= found;
}

static bool run_lanes(struct scan *scan, size_t from) {
    if (scan->crowded || !lanes_run(&scan->gearbox.lanes, window_view(scan), from,
                                    &scan->candidates, &scan->accesses)) {
        return false;
    }
    scan->crowded = scan->candidates.count > CROWDED_WORDS;
    return true;
}

static bool run_skip(struct scan *scan, size_t from) {
    const struct vector_kernels *kernels = scan->gearbox.literal->kernels;
    /* Matches are sought again in each line that is printed, and most lines are short. */
    while (kernels && scan->windows < kernels->width) {
        kernels = kernels->narrower;
    }
    if (!kernels) {
        return false;
    }
    const struct span stretch =
        candidates_stretch(&scan->candidates, from, scan->windows, VECTOR_STRETCH);
    kernels->skip_bytes(&scan->gearbox.probes, scan->text.data, stretch, &scan->candidates);
    const size_t vectors = (stretch.end - from + kernels->width - 1) / kernels->width;
    scan->accesses += (uint64_t)vectors * kernels->width * scan->gearbox.probes.count;
    return true;
}

static void list_candidates(struct scan *scan, size_t from) {
    const bool had_lanes = scan->gearbox.lanes_tried;
    enum gear gear = gearbox_select(&scan->gearbox, scan->windows - from);
    if (scan->gearbox.lanes_tried != had_lanes) {
        forget_position(scan); /* the cursor's state was one of the plan before */
    }
    if (!(gear == GEAR_SKIP && run_skip(scan, from)) &&
        !(gear == GEAR_LANES && run_lanes(scan, from))) {
        run_cursor(scan, from);
        gear = GEAR_CURSOR;
    }
    scan->gear = gear;
    const struct gearbox *gearbox = &scan->gearbox;
    const size_t checked =
        gear == GEAR_SKIP ? gearbox->probes.count : gearbox->plan->machine.pattern_length;
    scan->certain = checked == gearbox->literal->pattern.length;
    gearbox_note_progress(&scan->gearbox, gear, scan->candidates.end - from);
}

static bool verify(struct scan *scan, size_t window) {
    return verifier_check(&scan->gearbox.literal->verifier, &scan->memory, scan->text.data, window);
}

/* Completes an occurrence of the plan's window. */
static bool verify_rest(struct scan *scan, size_t window) {
    return scan->gearbox.plan->machine.pattern_length == scan->gearbox.literal->pattern.length ||
           verify(scan, window);
}

/* The generic algorithm takes over at a candidate, until it reports or shifts. Returns the last
 * transition, and where in the pattern that read. */
static const struct transition *take_over(struct scan *scan, size_t window, size_t *last_read) {
    const struct plan *plan = scan->gearbox.plan;
    const struct transition *step = NULL;
    for (uint32_t state = MACHINE_START; !step || step->shift == 0; state = step->next) {
        *last_read = plan->window.start + plan->machine.position[state];
        step = machine_step(&plan->machine, state, scan->text.data[window + *last_read]);
        scan->accesses++;
    }
    return step;
}

/* Decides a candidate of the skip. On a miss, moves *from to the next window that may match. */
static bool examine(struct scan *scan, size_t window, size_t *from) {
    size_t mismatch = 0;
    /* Occurrences come in runs, and comparing words is the quickest way to confirm one. */
    if (!scan->last_matched || !verify(scan, window)) {
        const struct transition *step = take_over(scan, window, &mismatch);
        scan->last_matched = step->reports && verify_rest(scan, window);
        *from = window + step->shift;
        mismatch = step->reports ? scan->memory.end - window : mismatch;
    }
    if (scan->last_matched ? gearbox_note_confirmation(&scan->gearbox)
                           : gearbox_note_false_candidate(&scan->gearbox, mismatch)) {
        candidates_reset(&scan->candidates, 0);
    }
    return scan->last_matched;
}

/* Goes on from a `from` that is not known to lead straight to an occurrence. */
static __attribute__((noinline)) bool search_on(struct scan *scan, size_t from,
                                                size_t *occurrence) {
    for (;;) {
        size_t window;
        while (candidates_seek(&scan->candidates, from, &window)) {
            from = window + 1;
            if (scan->certain ||
                (scan->gear == GEAR_SKIP ? examine(scan, window, &from) : verify(scan, window))) {
                scan->asked = *occurrence = window;
                return true;
            }
        }
        scan->asked = from = max_size(from, scan->candidates.end);
        if (from >= scan->windows) {
            return false;
        }
        list_candidates(scan, from);
    }
}

bool scan_next(struct scan *scan, size_t from, size_t *occurrence) {
    if (from < scan->asked) {
        forget_position(scan);
    }
    if (scan->certain && candidates_seek(&scan->candidates, from, occurrence)) {
        scan->asked = *occurrence;
        return true;
    }
    return search_on(scan, from, occurrence);
}

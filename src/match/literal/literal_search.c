#include "match/literal/literal_search.h"

#include "match/costs.h"

void literal_search_init(struct literal_search *search, const struct literal *literal) {
    memset(search, 0, sizeof *search);
    search->selector.literal = literal;
}

void literal_search_free(struct literal_search *search) {
    selector_free(&search->selector);
    lanes_free(&search->lanes);
}

void literal_search_adapt(struct literal_search *search, const struct forecast *forecast) {
    selector_adapt(&search->selector, forecast);
}

static void forget_position(struct literal_search *search) {
    candidates_reset(&search->candidates, 0);
    search->cursor.window = 0;
    search->cursor.state = MACHINE_START;
}

void literal_search_load(struct literal_search *search, struct bytes text) {
    const size_t length = search->selector.literal->pattern.length;
    search->text = text;
    search->windows = text.length >= length ? text.length - length + 1 : 0;
    search->asked = 0;
    search->memory = (struct verifier_memory){.accesses = search->memory.accesses};
    forget_position(search);
}

uint64_t literal_search_accesses(const struct literal_search *search) {
    return search->accesses + search->cursor.accesses + search->memory.accesses;
}

static struct bytes window_view(const struct literal_search *search) {
    return plan_view(search->selector.plan, search->selector.literal->pattern.length, search->text);
}

/* Lists at most one occurrence, keeping the cursor's state when it stands where it is needed. */
static void run_cursor(struct literal_search *search, size_t from) {
    const struct machine *strategy = &search->selector.plan->machine;
    if (search->method != METHOD_CURSOR || search->cursor.window != from) {
        search->cursor.window = from;
        search->cursor.state = MACHINE_START;
    }
    struct bytes view = window_view(search);
    view.length = min_size(view.length, from + CURSOR_STRETCH + strategy->pattern_length);
    size_t occurrence = 0;
    const bool found = generic_next(strategy, &search->cursor, view, &occurrence);
    candidates_reset(&search->candidates, search->cursor.window);
    search->candidates.words[0] = (struct candidate_word){occurrence, 1};
    search->candidates.count = found;
    search->crowded &= found;
}

static bool run_lanes(struct literal_search *search, size_t from) {
    /* Two lanes may each list a part of the same word. */
    enum { MOST_WINDOWS = (CANDIDATE_WORDS - STRATEGY_LANES) * WORD_WINDOWS };
    const struct bytes view = window_view(search);
    const struct lane_task task = {
        .listing = {.text = bytes_slice(view, from, view.length), .to = UINT64_MAX},
        .windows = search->windows - from,
        .most = MOST_WINDOWS,
        .state = MACHINE_START};
    const size_t taken =
        search->crowded ? 0 : lanes_run(&search->lanes, &search->selector.table, &task);
    if (taken == 0) {
        return false;
    }
    struct candidates *list = &search->candidates;
    candidates_reset(list, from + taken);
    for (size_t lane = 0; lane < STRATEGY_LANES; lane++) {
        const struct occurrences *found = &search->lanes.found[lane];
        for (size_t i = 0; i < found->count; i++) {
            list->words[list->count++] =
                (struct candidate_word){from + (size_t)found->words[i].first, found->words[i].bits};
        }
    }
    search->accesses += search->lanes.accesses;
    search->crowded = list->count > (size_t)(CROWDED_SHARE * CANDIDATE_WORDS);
    return true;
}

static bool run_probes(struct literal_search *search, size_t from) {
    const struct vector_kernels *kernels = search->selector.literal->kernels;
    /* Matches are sought again in each line that is printed, and most lines are short. */
    while (kernels && search->windows < kernels->width) {
        kernels = kernels->narrower;
    }
    if (!kernels) {
        return false;
    }
    const struct span stretch =
        candidates_stretch(&search->candidates, from, search->windows, VECTOR_STRETCH);
    kernels->skip_bytes(&search->selector.probes, search->text.data, stretch, &search->candidates);
    const size_t vectors = (stretch.end - from + kernels->width - 1) / kernels->width;
    search->accesses += (uint64_t)vectors * kernels->width * search->selector.probes.count;
    return true;
}

static void list_candidates(struct literal_search *search, size_t from) {
    const bool had_lanes = search->selector.table.entries;
    enum method method = selector_select(&search->selector, search->windows - from);
    if (!had_lanes && search->selector.table.entries) {
        forget_position(search); /* the cursor's state was one of the plan before */
    }
    if (!(method == METHOD_PROBES && run_probes(search, from)) &&
        !(method == METHOD_LANES && run_lanes(search, from))) {
        run_cursor(search, from);
        method = METHOD_CURSOR;
    }
    search->method = method;
    const struct selector *selector = &search->selector;
    const size_t checked =
        method == METHOD_PROBES ? selector->probes.count : selector->plan->machine.pattern_length;
    search->certain = checked == selector->literal->pattern.length;
    selector_note_progress(&search->selector, method, search->candidates.end - from);
}

static bool verify(struct literal_search *search, size_t window) {
    return verifier_check(&search->selector.literal->verifier, &search->memory, search->text.data,
                          window);
}

/* Completes an occurrence of the plan's window. */
static bool verify_rest(struct literal_search *search, size_t window) {
    return search->selector.plan->machine.pattern_length ==
               search->selector.literal->pattern.length ||
           verify(search, window);
}

/* The generic algorithm takes over at a candidate, until it reports or shifts. Returns the last
 * transition, and where in the pattern that read. */
static const struct transition *take_over(struct literal_search *search, size_t window,
                                          size_t *last_read) {
    const struct plan *plan = search->selector.plan;
    const struct transition *step = NULL;
    for (uint32_t state = MACHINE_START; !step || step->shift == 0; state = step->next) {
        *last_read = plan->window.start + plan->machine.position[state];
        step = machine_step(&plan->machine, state, search->text.data[window + *last_read]);
        search->accesses++;
    }
    return step;
}

/* Decides a candidate of the probes. On a miss, moves *from to the next window that may match. */
static bool examine(struct literal_search *search, size_t window, size_t *from) {
    size_t mismatch = 0;
    /* Occurrences come in runs, and comparing words is the quickest way to confirm one. */
    if (!search->last_matched || !verify(search, window)) {
        const struct transition *step = take_over(search, window, &mismatch);
        search->last_matched = step->reports && verify_rest(search, window);
        *from = window + step->shift;
        mismatch = step->reports ? search->memory.end - window : mismatch;
    }
    if (search->last_matched ? selector_note_confirmation(&search->selector)
                             : selector_note_false_candidate(&search->selector, mismatch)) {
        candidates_reset(&search->candidates, 0);
    }
    return search->last_matched;
}

/* The slow part of literal_search_next: checks the listed candidates, and lists more until one
 * matches. */
static __attribute__((noinline)) bool search_on(struct literal_search *search, size_t from,
                                                size_t *occurrence) {
    for (;;) {
        size_t window;
        while (candidates_seek(&search->candidates, from, &window)) {
            from = window + 1;
            if (search->certain || (search->method == METHOD_PROBES ? examine(search, window, &from)
                                                                    : verify(search, window))) {
                search->asked = *occurrence = window;
                return true;
            }
        }
        search->asked = from = max_size(from, search->candidates.end);
        if (from >= search->windows) {
            return false;
        }
        list_candidates(search, from);
    }
}

bool literal_search_next(struct literal_search *search, size_t from, size_t *occurrence) {
    if (from < search->asked) {
        forget_position(search);
    }
    if (search->certain && candidates_seek(&search->candidates, from, occurrence)) {
        search->asked = *occurrence;
        return true;
    }
    return search_on(search, from, occurrence);
}

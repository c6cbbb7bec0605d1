#include "match/counted/counted_search.h"

#include "match/costs.h"
#include "match/counted/set_plan.h"
#include "match/literal/literal_search.h"

#include <stdlib.h>

struct counted_thread {
    struct lanes lanes;
    struct literal_search probing; /* for ENGINE_AUTO */
    uint64_t plan_number;          /* the one that `probing` is adapted to */
};

struct counted_search {
    const struct pattern_set *set; /* or NULL */
    struct literal literal;        /* without a set */
    struct tuning tuning;
    bool uses_probes;

    uint64_t plan_number;
    bool is_provisional;
    struct model model;
    uint64_t expected_bytes;
    struct plan plan;
    struct lane_table table;
    double predicted_speed;

    /* For the thread that feeds and joins. */
    struct counted_thread *thread;
    struct buffer held; /* the text from the cursor's window on */
    uint64_t held_offset;
    struct cursor cursor;
    uint64_t listed; /* a lane or a block may have listed past the cursor, up to this offset */
    struct occurrences candidates; /* of the plan's window, if that is not the whole pattern */
    struct verifier_memory memory;
};

struct counted_thread *counted_thread_new(const struct counted_search *search) {
    struct counted_thread *thread = xcalloc(1, sizeof *thread);
    literal_search_init(&thread->probing, &search->literal);
    return thread;
}

void counted_thread_free(struct counted_thread *thread) {
    lanes_free(&thread->lanes);
    literal_search_free(&thread->probing);
    free(thread);
}

struct counted_search *counted_search_new(const struct strategy_patterns *patterns,
                                          const struct tuning *tuning) {
    struct counted_search *search = xcalloc(1, sizeof *search);
    search->tuning = *tuning;
    if (is_one_string(patterns)) {
        literal_init(&search->literal, buffer_bytes(&patterns->string), patterns->fold_case,
                     tuning);
        search->uses_probes = tuning->engine == ENGINE_AUTO;
    } else {
        search->set = &patterns->set;
    }
    search->thread = counted_thread_new(search);
    return search;
}

static void free_plan(struct counted_search *search) {
    lane_table_free(&search->table);
    machine_free(&search->plan.machine);
}

void counted_search_free(struct counted_search *search) {
    counted_thread_free(search->thread);
    free_plan(search);
    if (!search->set) {
        literal_free(&search->literal);
    }
    buffer_free(&search->held);
    occurrences_free(&search->candidates);
    free(search);
}

static void adapt_probes(const struct counted_search *search, struct counted_thread *thread) {
    if (thread->plan_number != search->plan_number) {
        thread->plan_number = search->plan_number;
        literal_search_adapt(&thread->probing,
                             &(struct forecast){&search->model, search->expected_bytes});
    }
}

void counted_search_plan(struct counted_search *search, const struct forecast *forecast,
                         bool provisional) {
    const struct literal *literal = &search->literal;
    const struct machine *last = &search->plan.machine;
    if (search->set && !provisional && !search->is_provisional &&
        forecast->bytes / WORTH_REBUILDING_BYTES <
            (uint64_t)last->state_count * last->class_count) {
        return;
    }
    search->is_provisional = provisional;
    search->plan_number++;
    search->model = *forecast->model;
    search->expected_bytes = forecast->bytes;
    if (search->uses_probes) {
        adapt_probes(search, search->thread);
        return;
    }

    free_plan(search);
    if (search->set) {
        set_plan_build(&search->plan, search->set,
                       provisional ? &(struct tuning){0} : &search->tuning, &search->model,
                       provisional ? 0 : LONGEST_MEASURED_BUILD);
        search->predicted_speed = set_plan_speed(&search->plan, search->set, &search->model);
    } else if (provisional) {
        plan_build_cheap(&search->plan, literal->pattern, literal->fold_case, &search->model,
                         STRATEGY_MAX_LENGTH);
    } else {
        plan_build_measured(&search->plan, literal->pattern, literal->fold_case, &literal->tuning,
                            &search->model);
        search->predicted_speed = strategy_speed(&search->plan.machine, &search->model);
    }
    lane_table_build(&search->table, &search->plan.machine);
}

void counted_search_begin(struct counted_search *search) {
    search->held.length = 0;
    search->held_offset = search->listed = 0;
    search->cursor = (struct cursor){0};
    search->memory = (struct verifier_memory){0};
}

static bool covers_pattern(const struct counted_search *search) {
    return search->uses_probes || search->set ||
           search->plan.machine.pattern_length == search->literal.pattern.length;
}

static size_t overhang_of(const struct counted_search *search) {
    return search->set ? listing_overhang(search->set, &search->plan.machine)
                       : search->literal.pattern.length - 1;
}

/* Moves the cursor past the last window that is before the text's overhang. Lists the occurrences
 * of the part of the pattern that the search covers. */
static void run(const struct counted_search *search, struct counted_thread *thread,
                struct listing *listing, struct cursor *cursor) {
    if (!search->uses_probes) {
        if (!search->set) {
            listing->text = plan_view(&search->plan, search->literal.pattern.length, listing->text);
        }
        exact_run(&search->table, listing, cursor, &thread->lanes);
        return;
    }
    struct literal_search *probing = &thread->probing;
    adapt_probes(search, thread);
    const uint64_t accesses = literal_search_accesses(probing);
    literal_search_load(probing, listing->text);
    for (size_t at = cursor->window; literal_search_next(probing, at, &at); at++) {
        occurrences_add(listing->found, listing->origin + at);
    }
    cursor->window = probing->windows;
    cursor->accesses += literal_search_accesses(probing) - accesses;
}

static void verify_candidates(struct counted_search *search, struct occurrences *found) {
    struct occurrence_reader reader = {&search->candidates, 0};
    for (uint64_t at = 0; occurrence_reader_seek(&reader, at, &at); at++) {
        if (verifier_check(&search->literal.verifier, &search->memory, search->held.data,
                           (size_t)at)) {
            occurrences_add(found, search->held_offset + at);
        }
    }
    occurrences_clear(&search->candidates);
}

static void drop_searched(struct counted_search *search) {
    const size_t searched = search->cursor.window;
    /* Moving only when half is dead keeps this linear for a pattern longer than the pieces. */
    if (searched >= search->held.length / 2) {
        buffer_drop_front(&search->held, searched);
        if (!search->set) {
            verifier_drop_front(&search->literal.verifier, &search->memory, searched);
        }
        search->held_offset += searched;
        search->cursor.window = 0;
    }
}

static struct listing listing_of_held(const struct counted_search *search, uint64_t to,
                                      struct occurrences *found) {
    return (struct listing){
        search->set, buffer_bytes(&search->held), search->held_offset, search->listed, to, found};
}

/* Lists only the occurrences that start before `to`. */
static void feed(struct counted_search *search, struct bytes piece, uint64_t to,
                 struct occurrences *found) {
    buffer_append(&search->held, piece);
    struct listing listing = listing_of_held(search, to, found);
    if (listing.text.length > overhang_of(search) && covers_pattern(search)) {
        run(search, search->thread, &listing, &search->cursor);
        search->listed = listing.from;
    } else if (listing.text.length > overhang_of(search)) {
        listing = (struct listing){.text = listing.text, .to = to, .found = &search->candidates};
        run(search, search->thread, &listing, &search->cursor);
        verify_candidates(search, found);
    }
    if (search->set) {
        listing_run(&listing, &search->plan.machine, &search->cursor, false);
    }
    drop_searched(search);
}

void counted_search_feed(struct counted_search *search, struct bytes piece,
                         struct occurrences *found) {
    feed(search, piece, UINT64_MAX, found);
}

void counted_search_finish(struct counted_search *search, struct occurrences *found) {
    if (search->set) {
        const struct listing listing = listing_of_held(search, UINT64_MAX, found);
        listing_run(&listing, &search->plan.machine, &search->cursor, true);
    }
}

uint64_t counted_search_listed(const struct counted_search *search) {
    const uint64_t window = search->held_offset + search->cursor.window;
    return window > search->listed ? window : search->listed;
}

/* What one string's verifier reads depends on all the candidates before, so it cannot run out of
 * turn. For a set, the join reads an overhang into the block without listing what starts there, so
 * the block must be long enough to list that part itself. */
bool counted_search_block(const struct counted_search *search, struct counted_thread *thread,
                          struct bytes text, uint64_t origin, struct counted_block *block) {
    const size_t overhang = overhang_of(search);
    if (!covers_pattern(search) || text.length <= (search->set ? 2 : 1) * overhang) {
        return false;
    }
    occurrences_clear(&block->found);
    block->origin = origin;
    block->path = (struct cursor_path){.stop = text.length - overhang};
    struct listing listing = {search->set, text, origin, origin, UINT64_MAX, &block->found};
    run(search, thread, &listing, &block->path.exit);
    struct cursor cursor = block->path.exit;
    if (search->set) {
        listing_run(&listing, &search->plan.machine, &cursor, false);
    }
    block->listed = max_size(cursor.window, (size_t)(listing.from - origin));
    return true;
}

void counted_search_join(struct counted_search *search, struct bytes text,
                         const struct counted_block *block, struct occurrences *found) {
    /* These bytes complete every window that starts before the block. */
    const uint64_t offset = search->held_offset + search->held.length;
    feed(search, bytes_slice(text, 0, overhang_of(search)), offset, found);
    occurrences_append(found, &block->found, offset - block->origin);
    search->listed = offset + block->listed;

    struct cursor *cursor = &search->cursor;
    cursor->window = (size_t)(search->held_offset + cursor->window - offset);
    if (search->uses_probes) {
        cursor->window = block->path.exit.window;
        cursor->accesses += block->path.exit.accesses;
    } else {
        const struct listing rest = {search->set, text, offset, search->listed, UINT64_MAX, found};
        exact_follow(&search->plan.machine, &rest, &block->path, cursor);
    }

    const struct bytes tail = bytes_slice(text, cursor->window, text.length);
    search->held.length = 0;
    search->held_offset = offset + cursor->window;
    cursor->window = 0;
    feed(search, tail, UINT64_MAX, found);
}

struct counted_work counted_search_work(const struct counted_search *search,
                                        const struct occurrences *found) {
    return (struct counted_work){
        .engine = search->uses_probes ? "auto" : "strategy",
        .plan = search->uses_probes ? search->thread->probing.selector.plan : &search->plan,
        .is_set = search->set != NULL,
        .pattern_length =
            search->set ? pattern_set_longest(search->set) : search->literal.pattern.length,
        .accesses = search->cursor.accesses + search->memory.accesses + found->verifying,
        .predicted_speed = search->predicted_speed,
    };
}

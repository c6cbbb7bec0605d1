#include "match/counted/counted_search.h"

#include "match/literal/literal_search.h"

#include <stdlib.h>

struct counted_thread {
    struct lanes lanes;
    struct literal_search probing; /* for ENGINE_AUTO */
    uint64_t plan_number;          /* the one that `probing` is adapted to */
};

struct counted_search {
    struct literal literal;
    bool uses_probes;

    uint64_t plan_number;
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

struct counted_search *counted_search_new(struct bytes pattern, bool fold_case,
                                          const struct tuning *tuning) {
    struct counted_search *search = xcalloc(1, sizeof *search);
    literal_init(&search->literal, pattern, fold_case, tuning);
    search->uses_probes = tuning->engine == ENGINE_AUTO;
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
    literal_free(&search->literal);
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
    search->plan_number++;
    search->model = *forecast->model;
    search->expected_bytes = forecast->bytes;
    if (search->uses_probes) {
        adapt_probes(search, search->thread);
        return;
    }

    free_plan(search);
    if (provisional) {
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
    search->held_offset = 0;
    search->cursor = (struct cursor){0};
    search->memory = (struct verifier_memory){0};
}

static bool covers_pattern(const struct counted_search *search) {
    return search->uses_probes ||
           search->plan.machine.pattern_length == search->literal.pattern.length;
}

/* Moves the cursor past the last window of a text that is no shorter than the pattern. Lists the
 * occurrences of the part of the pattern that the search covers. */
static void run(const struct counted_search *search, struct counted_thread *thread,
                struct bytes text, uint64_t origin, struct cursor *cursor,
                struct occurrences *found) {
    if (!search->uses_probes) {
        exact_run(&search->table, plan_view(&search->plan, search->literal.pattern.length, text),
                  cursor, &thread->lanes, found, origin);
        return;
    }
    struct literal_search *probing = &thread->probing;
    adapt_probes(search, thread);
    const uint64_t accesses = literal_search_accesses(probing);
    literal_search_load(probing, text);
    for (size_t at = cursor->window; literal_search_next(probing, at, &at); at++) {
        occurrences_add(found, origin + at);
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
        verifier_drop_front(&search->literal.verifier, &search->memory, searched);
        search->held_offset += searched;
        search->cursor.window = 0;
    }
}

void counted_search_feed(struct counted_search *search, struct bytes piece,
                         struct occurrences *found) {
    buffer_append(&search->held, piece);
    const struct bytes text = buffer_bytes(&search->held);
    if (text.length < search->literal.pattern.length) {
        return;
    }
    if (covers_pattern(search)) {
        run(search, search->thread, text, search->held_offset, &search->cursor, found);
    } else {
        run(search, search->thread, text, 0, &search->cursor, &search->candidates);
        verify_candidates(search, found);
    }
    drop_searched(search);
}

/* What the verifier reads depends on all the candidates before, so it cannot run out of turn. */
bool counted_search_block(const struct counted_search *search, struct counted_thread *thread,
                          struct bytes text, uint64_t offset, struct counted_block *block) {
    const size_t length = search->literal.pattern.length;
    if (!covers_pattern(search) || text.length < length) {
        return false;
    }
    occurrences_clear(&block->found);
    block->path = (struct cursor_path){.stop = text.length - length + 1};
    run(search, thread, text, offset, &block->path.exit, &block->found);
    return true;
}

void counted_search_join(struct counted_search *search, struct bytes text,
                         const struct counted_block *block, struct occurrences *found) {
    /* These bytes complete every window that starts before the block. */
    const uint64_t offset = search->held_offset + search->held.length;
    counted_search_feed(search, bytes_slice(text, 0, search->literal.pattern.length - 1), found);
    occurrences_append(found, &block->found);

    struct cursor *cursor = &search->cursor;
    cursor->window = (size_t)(search->held_offset + cursor->window - offset);
    if (search->uses_probes) {
        cursor->window = block->path.exit.window;
        cursor->accesses += block->path.exit.accesses;
    } else {
        exact_follow(&search->plan.machine, text.data, &block->path, cursor);
    }

    search->held.length = 0;
    buffer_append(&search->held, bytes_slice(text, cursor->window, text.length));
    search->held_offset = offset + cursor->window;
    cursor->window = 0;
}

struct counted_work counted_search_work(const struct counted_search *search) {
    return (struct counted_work){
        .engine = search->uses_probes ? "auto" : "strategy",
        .plan = search->uses_probes ? search->thread->probing.selector.plan : &search->plan,
        .pattern_length = search->literal.pattern.length,
        .accesses = search->cursor.accesses + search->memory.accesses,
        .predicted_speed = search->predicted_speed,
    };
}

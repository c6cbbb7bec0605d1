/* A filter proposes where a match may start, and the Aho-Corasick automaton takes over at each such
 * candidate. The filter and the automaton each read a byte a bounded number of times, so the search
 * is linear in the text. For a very long list under -w or -x, a table of strings takes the
 * automaton's place.
 *
 * Vectorscan does the same job, but with its compiling included it is slower at every size of set
 * from 10 to 100,000 strings. */
#include "match/engines.h"

#include "match/boundary.h"
#include "match/set/automaton.h"
#include "match/set/set_filter.h"
#include "match/set/string_table.h"

/* The automaton hands back to the filter only with at most this many bytes matched. Those may be
 * read again, and bounding them keeps the search linear. */
enum { MOST_FORGOTTEN = 8 };

struct set_matcher {
    struct matcher base;
    struct automaton automaton; /* unless there is a table */
    struct string_table table;
    struct filter_tables tables;
};

struct set_finder {
    struct finder base;
    const struct automaton *automaton;
    size_t asked;      /* the filter has forgotten the candidates before this */
    size_t unfiltered; /* the automaton runs alone up to here */
    struct set_filter filter;
};

struct table_finder {
    struct set_finder base;
    struct span proposed; /* the batch has every place that starts here and is not yet refuted */
    struct look_ups batch;
};

static void adapt(struct finder *base, const struct forecast *forecast) {
    set_filter_adapt(&((struct set_finder *)base)->filter, forecast->model);
}

static void rewind_filter(struct set_finder *finder) {
    finder->asked = finder->unfiltered = 0;
    set_filter_reset(&finder->filter);
}

static void load(struct finder *base) {
    rewind_filter((struct set_finder *)base);
}

/* Of the strings that end at `end`, takes the longest acceptable one unless *best starts earlier.
 */
static void consider(const struct set_finder *finder, uint32_t output, size_t end,
                     struct span *best) {
    const struct query *query = &finder->base.matcher->query;
    for (; output != AUTOMATON_ROOT; output = automaton_next_output(finder->automaton, output)) {
        const struct span match = {end - finder->automaton->states[output].depth, end};
        if (match.start > best->start) {
            return;
        }
        if (query->extent == EXTENT_ANY ||
            boundary_accepts(query->extent, &query->rules, finder->base.text, match)) {
            *best = match;
            return;
        }
        if (query->extent == EXTENT_LINE) {
            return; /* a shorter one cannot start the line either */
        }
    }
}

/* Runs the automaton from a candidate until *best is settled, or the filter can take over again.
 * Returns the offset before which nothing else can start. */
static inline __attribute__((always_inline)) size_t
take_over(const struct set_finder *finder, size_t candidate, bool any_match, struct span *best) {
    const struct automaton *automaton = finder->automaton;
    const struct bytes text = finder->base.text;
    const size_t hand_back = max_size(candidate + 1, finder->unfiltered);
    uint32_t state = AUTOMATON_ROOT;
    for (size_t at = candidate; at < text.length;) {
        state = automaton_step(automaton, state, text.data[at++]);
        const struct trie_state *reached = &automaton->states[state];
        if (reached->output != AUTOMATON_ROOT) {
            consider(finder, reached->output, at, best);
        }
        const size_t earliest = at - reached->depth;
        if (best->start != NOWHERE ? any_match || earliest > best->start
                                   : earliest >= hand_back && reached->depth <= MOST_FORGOTTEN) {
            return earliest;
        }
    }
    return text.length;
}

static inline __attribute__((always_inline)) enum find_result
find(struct set_finder *finder, size_t from, bool any_match, struct span *match) {
    const struct query *query = &finder->base.matcher->query;
    if (from < finder->asked) {
        rewind_filter(finder);
    }
    struct span best = {NOWHERE, NOWHERE};
    while (from < finder->base.text.length) {
        if (from >= finder->unfiltered) {
            from = finder->asked =
                set_filter_next(&finder->filter, finder->base.text, from, &finder->unfiltered);
            const bool is_candidate = from >= finder->unfiltered && from < finder->base.text.length;
            if (any_match && is_candidate && set_filter_is_exact(&finder->filter)) {
                match->start = from;
                return FIND_FOUND;
            }
        }
        from = take_over(finder, from, any_match, &best);
        if (best.start != NOWHERE) {
            *match = best;
            return FIND_FOUND;
        }
        set_filter_note_false_candidate(&finder->filter);
        if (query->extent == EXTENT_LINE && from < finder->base.text.length) {
            from = boundary_next_start(EXTENT_LINE, &query->rules, finder->base.text, from - 1);
        }
    }
    return FIND_NONE;
}

static enum find_result find_match(struct finder *base, size_t from, struct span *match) {
    return find((struct set_finder *)base, from, false, match);
}

static enum find_result find_line(struct finder *base, size_t from, size_t *inside) {
    struct span match = {0, 0};
    const enum find_result result = find((struct set_finder *)base, from, true, &match);
    *inside = match.start;
    return result;
}

static void load_for_table(struct finder *base) {
    struct table_finder *finder = (struct table_finder *)base;
    rewind_filter(&finder->base);
    finder->proposed = (struct span){0, 0};
    finder->batch.count = finder->batch.next = 0;
}

static void propose_batch(struct table_finder *finder, size_t from) {
    struct set_finder *filtering = &finder->base;
    const struct set_matcher *matcher = (const struct set_matcher *)filtering->base.matcher;
    const struct query *query = &matcher->base.query;
    const struct bytes text = filtering->base.text;
    finder->batch.count = finder->batch.next = 0;
    while (from < text.length && finder->batch.count < LOOK_UP_BATCH) {
        if (from >= filtering->unfiltered) {
            from = set_filter_next(&filtering->filter, text, from, &filtering->unfiltered);
        }
        if (from < text.length) {
            string_table_propose(&matcher->table, query, text, from, &finder->batch);
            from = boundary_next_start(query->extent, &query->rules, text, from);
        }
    }
    finder->proposed.end = from;
    string_table_fetch(&matcher->table, &finder->batch);
}

static enum find_result find_match_in_table(struct finder *base, size_t from, struct span *match) {
    struct table_finder *finder = (struct table_finder *)base;
    const struct string_table *table = &((const struct set_matcher *)base->matcher)->table;
    if (from < finder->proposed.start) {
        load_for_table(base);
    }
    finder->proposed.start = from;
    while (!string_table_answer(table, base->text, from, &finder->batch)) {
        if (max_size(from, finder->proposed.end) >= base->text.length) {
            return FIND_NONE;
        }
        propose_batch(finder, max_size(from, finder->proposed.end));
    }
    *match = finder->batch.items[finder->batch.next].place;
    return FIND_FOUND;
}

static void start(struct finder *base) {
    const struct set_matcher *matcher = (const struct set_matcher *)base->matcher;
    ((struct set_finder *)base)->automaton = &matcher->automaton;
    ((struct set_finder *)base)->filter.tables = &matcher->tables;
}

static void free_matcher(struct matcher *base) {
    automaton_free(&((struct set_matcher *)base)->automaton);
    string_table_free(&((struct set_matcher *)base)->table);
    filter_tables_free(&((struct set_matcher *)base)->tables);
}

struct matcher *set_matcher_new(const struct query *query, struct bytes *strings, size_t count) {
    static const struct matcher_type type = {sizeof(struct set_finder),
                                             .start = start,
                                             .adapt = adapt,
                                             .load = load,
                                             .find_line = find_line,
                                             .find_match = find_match,
                                             .free_matcher = free_matcher};
    static const struct matcher_type type_with_table = {sizeof(struct table_finder),
                                                        .start = start,
                                                        .adapt = adapt,
                                                        .load = load_for_table,
                                                        .find_match = find_match_in_table,
                                                        .free_matcher = free_matcher};
    const struct query own = query_for(query, (struct alternatives){strings, count});
    struct string_table table;
    const bool has_table = string_table_build(&table, strings, count, query);
    struct set_matcher *matcher = matcher_new(has_table ? &type_with_table : &type, sizeof *matcher,
                                              &own, has_table ? "hash-table" : "aho-corasick", 0);
    matcher->table = table;
    for (size_t i = 0; i < count; i++) {
        matcher->base.longest_match = max_size(matcher->base.longest_match, strings[i].length);
    }
    filter_tables_build(&matcher->tables, strings, count, query);
    if (!has_table) {
        automaton_build(&matcher->automaton, strings, count, query->ignore_case);
    }
    return &matcher->base;
}

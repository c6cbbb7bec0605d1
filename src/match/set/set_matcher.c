/* A filter proposes where a match may start, and the Aho-Corasick automaton takes over at each such
 * candidate. The filter and the automaton each read a byte a bounded number of times, so the search
 * is linear in the text.
 *
 * Vectorscan does the same job, but with its compiling included it is slower at every size of set
 * from 10 to 100,000 strings. */
#include "match/engines.h"

#include "match/boundary.h"
#include "match/set/automaton.h"
#include "match/set/set_filter.h"

/* The automaton hands back to the filter only with at most this many bytes matched. Those may be
 * read again, and bounding them keeps the search linear. */
enum { MOST_FORGOTTEN = 8 };

struct set_matcher {
    struct matcher base;
    struct automaton automaton;
    struct filter_tables tables;
};

struct set_finder {
    struct finder base;
    const struct automaton *automaton;
    size_t asked;      /* the filter has forgotten the candidates before this */
    size_t unfiltered; /* the automaton runs alone up to here */
    struct set_filter filter;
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

static void start(struct finder *base) {
    const struct set_matcher *matcher = (const struct set_matcher *)base->matcher;
    ((struct set_finder *)base)->automaton = &matcher->automaton;
    ((struct set_finder *)base)->filter.tables = &matcher->tables;
}

static void free_matcher(struct matcher *base) {
    automaton_free(&((struct set_matcher *)base)->automaton);
    filter_tables_free(&((struct set_matcher *)base)->tables);
}

struct matcher *set_matcher_new(const struct query *query, struct bytes *strings, size_t count) {
    static const struct matcher_type type = {sizeof(struct set_finder),
                                             .start = start,
                                             .adapt = adapt,
                                             .load = load,
                                             .find_line = find_line,
                                             .find_match = find_match,
                                             .free_matcher = free_matcher,
                                             .list_strings = list_own_patterns};
    const struct query own = query_for(query, (struct alternatives){strings, count});
    struct set_matcher *matcher = matcher_new(&type, sizeof *matcher, &own, "aho-corasick", 0);
    for (size_t i = 0; i < count; i++) {
        matcher->base.longest_match = max_size(matcher->base.longest_match, strings[i].length);
    }
    filter_tables_build(&matcher->tables, strings, count, query);
    automaton_build(&matcher->automaton, strings, count, query->ignore_case);
    return &matcher->base;
}

#include "match/engines.h"

#include "match/boundary.h"
#include "match/literal/literal_search.h"

struct literal_matcher {
    struct matcher base;
    struct literal literal;
};

struct literal_finder {
    struct finder base;
    struct literal_search search;
};

static struct literal_search *search_of(struct finder *finder) {
    return &((struct literal_finder *)finder)->search;
}

static void start(struct finder *finder) {
    literal_search_init(search_of(finder),
                        &((const struct literal_matcher *)finder->matcher)->literal);
}

static void adapt(struct finder *finder, const struct forecast *forecast) {
    literal_search_adapt(search_of(finder), forecast);
}

static void load(struct finder *finder) {
    literal_search_load(search_of(finder), finder->text);
}

static enum find_result find_match(struct finder *finder, size_t from, struct span *match) {
    const struct query *query = &finder->matcher->query;
    while (literal_search_next(search_of(finder), from, &match->start)) {
        match->end = match->start + query->patterns[0].length;
        if (query->extent == EXTENT_ANY ||
            boundary_accepts(query->extent, &query->rules, finder->text, *match)) {
            return FIND_FOUND;
        }
        from = boundary_next_start(query->extent, &query->rules, finder->text, match->start);
    }
    return FIND_NONE;
}

static void free_finder(struct finder *finder) {
    literal_search_free(search_of(finder));
}

static void free_matcher(struct matcher *matcher) {
    literal_free(&((struct literal_matcher *)matcher)->literal);
}

struct matcher *literal_matcher_new(const struct query *query) {
    static const struct matcher_type type = {sizeof(struct literal_finder),
                                             .start = start,
                                             .adapt = adapt,
                                             .load = load,
                                             .find_match = find_match,
                                             .free_finder = free_finder,
                                             .free_matcher = free_matcher};
    const char *engine = query->tuning.engine == ENGINE_STRATEGY ? "strategy" : "auto";
    struct literal_matcher *self =
        matcher_new(&type, sizeof *self, query, engine, query->patterns[0].length);
    literal_init(&self->literal, query->patterns[0], query->ignore_case, &query->tuning);
    return &self->base;
}

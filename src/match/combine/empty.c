#include "match/combine/combine.h"

#include "match/boundary.h"

static enum find_result find_match(struct finder *finder, size_t from, struct span *match) {
    const struct query *query = &finder->matcher->query;
    const struct bytes text = finder->text;
    while (from < text.length) {
        *match = (struct span){from, from};
        if (boundary_accepts(query->extent, &query->rules, text, *match)) {
            return FIND_FOUND;
        }
        from = max_size(from + character_at(text, from, query->rules.utf8).length,
                        boundary_next_start(query->extent, &query->rules, text, from));
    }
    return FIND_NONE;
}

static enum find_result find_line(struct finder *finder, size_t from, size_t *inside) {
    struct span match = {from, from};
    const bool any_will_do = finder->matcher->query.extent == EXTENT_ANY;
    const enum find_result result = any_will_do ? FIND_FOUND : find_match(finder, from, &match);
    *inside = match.start;
    return result;
}

struct matcher *empty_matcher_new(const struct query *query) {
    static const struct matcher_type type = {sizeof(struct finder), .find_line = find_line,
                                             .find_match = find_match};
    return matcher_new(&type, sizeof(struct matcher), query, "", 0);
}

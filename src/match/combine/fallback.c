#include "match/combine/combine.h"

static enum find_result find_line(struct finder *finder, size_t from, size_t *inside) {
    struct finder *const *parts = finder->parts;
    const enum find_result result = parts[0]->find_line(parts[0], from, inside);
    return result == FIND_FAILED ? parts[1]->find_line(parts[1], from, inside) : result;
}

static enum find_result find_match(struct finder *finder, size_t from, struct span *match) {
    struct finder *const *parts = finder->parts;
    const enum find_result result = parts[0]->find_match(parts[0], from, match);
    return result == FIND_FAILED ? parts[1]->find_match(parts[1], from, match) : result;
}

struct matcher *fallback_matcher_new(struct matcher *first, struct matcher *second) {
    static const struct matcher_type type = {sizeof(struct finder), .find_line = find_line,
                                             .find_match = find_match};
    struct matcher *matcher =
        matcher_new(&type, sizeof *matcher, &first->query, first->engine, first->longest_match);
    matcher_list_add(&matcher->parts, first);
    matcher_list_add(&matcher->parts, second);
    return matcher;
}

#include "match/combine/combine.h"

#include <stdlib.h>

/* At one offset, a match beats a failure if only the line is asked for. Otherwise the failure wins,
 * as does an undecided start, since the part that gave up might have had a better match. */
static bool comes_first(const struct cached_answer *a, const struct cached_answer *b,
                        enum question question) {
    if (a->place.start != b->place.start) {
        return a->place.start < b->place.start;
    }
    if (a->result != b->result) {
        return (a->result == FIND_FOUND) == (question == WHICH_LINE);
    }
    return a->place.end > b->place.end;
}

const struct cached_answer *ask_as_union(struct finder *finder, size_t count,
                                         enum question question, size_t from) {
    const struct cached_answer *first = NULL;
    size_t i = 0;
    do {
        const struct cached_answer *answer = finder_ask(finder->parts[i], question, from);
        if (!first || comes_first(answer, first, question)) {
            first = answer;
            finder->failure = finder->parts[i]->failure;
        }
        if (question == WHICH_LINE && first->result == FIND_FOUND && first->place.start == from) {
            break;
        }
    } while (++i < count);
    return first;
}

static enum find_result find_line(struct finder *finder, size_t from, size_t *inside) {
    const struct cached_answer *first =
        ask_as_union(finder, finder->matcher->parts.count, WHICH_LINE, from);
    *inside = first->place.start;
    return first->result;
}

static enum find_result find_match(struct finder *finder, size_t from, struct span *match) {
    const struct cached_answer *first =
        ask_as_union(finder, finder->matcher->parts.count, WHICH_MATCH, from);
    *match = first->place;
    return first->result;
}

void name_as_union(struct matcher *matcher, size_t count) {
    struct buffer name = {0};
    for (size_t i = 0; i < count; i++) {
        const char *engine = matcher->parts.items[i]->engine;
        if (!strstr(buffer_text(&name), engine)) {
            buffer_printf(&name, "%s%s", name.length > 0 ? "," : "", engine);
        }
    }
    matcher_name(matcher, name);
}

struct matcher *union_matcher_new(struct matcher_list list) {
    static const struct matcher_type type = {sizeof(struct finder), .find_line = find_line,
                                             .find_match = find_match};
    struct matcher *matcher = list.items[0];
    if (list.count == 1) {
        free(list.items);
        return matcher;
    }
    matcher = matcher_new(&type, sizeof *matcher, &matcher->query, NULL, 0);
    matcher->parts = list;
    for (size_t i = 0; i < list.count; i++) {
        matcher->longest_match = max_size(matcher->longest_match, list.items[i]->longest_match);
    }
    name_as_union(matcher, list.count);
    return matcher;
}

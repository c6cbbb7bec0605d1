#include "match/matcher.h"

#include "base/alloc.h"
#include "match/lines.h"

struct kept_memory {
    struct kept_memory *next;
    void *memory;
    void (*release)(void *memory);
};

void *matcher_new(const struct matcher_type *type, size_t size, const struct query *query,
                  const char *engine, size_t longest_match) {
    struct matcher *matcher = xcalloc(1, size);
    *matcher = (struct matcher){
        .type = type, .query = *query, .engine = engine, .longest_match = longest_match};
    return matcher;
}

void matcher_free(struct matcher *matcher) {
    if (!matcher) {
        return;
    }
    if (matcher->type->free_matcher) {
        matcher->type->free_matcher(matcher);
    }
    matcher_list_free(&matcher->parts);
    for (struct kept_memory *kept; (kept = matcher->kept); free(kept)) {
        matcher->kept = kept->next;
        kept->release(kept->memory);
    }
    free(matcher);
}

struct matcher *matcher_keep(struct matcher *matcher, void *memory, void (*release)(void *memory)) {
    struct kept_memory *kept = xmalloc(1, sizeof *kept);
    *kept = (struct kept_memory){matcher->kept, memory, release};
    matcher->kept = kept;
    return matcher;
}

void matcher_name(struct matcher *matcher, struct buffer name) {
    matcher->engine = buffer_text(&name);
    matcher_keep(matcher, name.data, free);
}

void matcher_list_add(struct matcher_list *list, struct matcher *matcher) {
    APPEND(list->items, list->count, list->capacity, matcher);
}

void matcher_list_free(struct matcher_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        matcher_free(list->items[i]);
    }
    free(list->items);
}

static enum find_result find_line_by_match(struct finder *finder, size_t from, size_t *inside) {
    struct span match = {0, 0};
    const enum find_result result = finder->find_match(finder, from, &match);
    *inside = match.start;
    return result;
}

struct finder *finder_new(const struct matcher *matcher) {
    const struct matcher_type *type = matcher->type;
    struct finder *finder = xcalloc(1, type->finder_size);
    finder->find_line = type->find_line ? type->find_line : find_line_by_match;
    finder->find_match = type->find_match;
    finder->matcher = matcher;
    finder->parts = xmalloc(matcher->parts.count, sizeof(struct finder *));
    for (size_t i = 0; i < matcher->parts.count; i++) {
        finder->parts[i] = finder_new(matcher->parts.items[i]);
    }
    if (type->start) {
        type->start(finder);
    }
    return finder;
}

void finder_free(struct finder *finder) {
    if (!finder) {
        return;
    }
    if (finder->matcher->type->free_finder) {
        finder->matcher->type->free_finder(finder);
    }
    for (size_t i = 0; i < finder->matcher->parts.count; i++) {
        finder_free(finder->parts[i]);
    }
    free(finder->parts);
    free(finder);
}

void finder_adapt(struct finder *finder, const struct forecast *forecast) {
    if (finder->matcher->type->adapt) {
        finder->matcher->type->adapt(finder, forecast);
    }
    for (size_t i = 0; i < finder->matcher->parts.count; i++) {
        finder_adapt(finder->parts[i], forecast);
    }
}

void finder_load(struct finder *finder, struct bytes text) {
    finder->text = text;
    finder->answers[WHICH_LINE].covers.end = finder->answers[WHICH_MATCH].covers.end = 0;
    if (finder->matcher->type->load) {
        finder->matcher->type->load(finder);
        return;
    }
    for (size_t i = 0; i < finder->matcher->parts.count; i++) {
        finder_load(finder->parts[i], text);
    }
}

void finder_expect_more(struct finder *finder, bool more_follows) {
    finder->more_follows = more_follows;
    for (size_t i = 0; i < finder->matcher->parts.count; i++) {
        finder_expect_more(finder->parts[i], more_follows);
    }
}

bool finder_matches(struct finder *finder, struct bytes line) {
    finder_load(finder, line);
    return finder->find_line(finder, 0, &(size_t){0}) == FIND_FOUND;
}

const struct cached_answer *finder_ask(struct finder *finder, enum question question, size_t from) {
    struct cached_answer *answer = &finder->answers[question];
    if (span_holds(answer->covers, from)) {
        return answer;
    }
    struct span *place = &answer->place;
    answer->result = question == WHICH_LINE ? finder->find_line(finder, from, &place->end)
                                            : finder->find_match(finder, from, place);
    if (answer->result == FIND_NONE) {
        *place = (struct span){NOWHERE, NOWHERE};
    } else if (question == WHICH_LINE || answer->result == FIND_FAILED) {
        place->start = place->end =
            line_start(finder->text, from, place->end, finder->matcher->query.rules.eol);
    }
    answer->covers = (struct span){from, place->start + (answer->result != FIND_NONE)};
    return answer;
}

/* The required finders take turns to name their next line, each going on from the latest that any
 * has named, until all agree. So the rarest pattern sets the pace, and none reads a line twice. */
#include "match/combine/combine.h"

#include "match/lines.h"

struct conjunction_matcher {
    struct matcher base;
    size_t required;
};

struct conjunction_finder {
    struct finder base;
    struct span accepted; /* the last line that met the conditions in find_match */
};

static size_t required_count(const struct matcher *matcher) {
    return ((const struct conjunction_matcher *)matcher)->required;
}

/* The first line from here on that no required finder rules out, or NOWHERE. */
static size_t agree_on_line(struct finder *finder, size_t line) {
    const size_t count = required_count(finder->matcher);
    for (size_t i = 0, agreeing = 0; agreeing < count && line != NOWHERE; i = (i + 1) % count) {
        const size_t next = finder_ask(finder->parts[i], WHICH_LINE, line)->place.start;
        agreeing = next == line ? agreeing + 1 : 1;
        line = next;
    }
    return line;
}

/* A finder that gives up on a line matters only if no other one rules the line out. */
static enum find_result judge(struct finder *finder, size_t line) {
    enum find_result result = FIND_FOUND;
    for (size_t i = 0; i < finder->matcher->parts.count; i++) {
        const struct cached_answer *answer = finder_ask(finder->parts[i], WHICH_LINE, line);
        if (answer->place.start == line && answer->result == FIND_FAILED) {
            result = FIND_FAILED;
            finder->failure = finder->parts[i]->failure;
        } else if (answer->place.start == line && i >= required_count(finder->matcher)) {
            return FIND_NONE;
        }
    }
    return result;
}

static enum find_result find_line(struct finder *finder, size_t from, size_t *inside) {
    while (from < finder->text.length && (*inside = agree_on_line(finder, from)) != NOWHERE) {
        const enum find_result result = judge(finder, *inside);
        if (result != FIND_NONE) {
            return result;
        }
        from = line_end(finder->text, *inside, finder->matcher->query.rules.eol);
    }
    return FIND_NONE;
}

static enum find_result find_match(struct finder *finder, size_t from, struct span *match) {
    struct span *accepted = &((struct conjunction_finder *)finder)->accepted;
    const uint8_t eol = finder->matcher->query.rules.eol;
    for (; from < finder->text.length; from = accepted->end) {
        if (!span_holds(*accepted, from)) {
            size_t line = from;
            const enum find_result result =
                find_line(finder, line_start(finder->text, 0, from, eol), &line);
            if (result != FIND_FOUND) {
                *match = (struct span){line, line};
                return result;
            }
            *accepted = (struct span){line, line_end(finder->text, line, eol)};
        }
        const size_t listed = finder->matcher->query.replaces ? 1 : required_count(finder->matcher);
        const struct cached_answer *first =
            ask_as_union(finder, listed, WHICH_MATCH, max_size(from, accepted->start));
        *match = first->place;
        if (first->result == FIND_NONE || match->start < accepted->end) {
            return first->result;
        }
    }
    return FIND_NONE;
}

static void load(struct finder *finder) {
    ((struct conjunction_finder *)finder)->accepted = (struct span){0, 0};
    for (size_t i = 0; i < finder->matcher->parts.count; i++) {
        finder_load(finder->parts[i], finder->text);
    }
}

struct matcher *conjunction_matcher_new(struct matcher_list list, size_t required) {
    static const struct matcher_type type = {sizeof(struct conjunction_finder), .load = load,
                                             .find_line = find_line, .find_match = find_match};
    /* No piece of a line tells whether the whole meets the conditions. */
    struct conjunction_matcher *self =
        matcher_new(&type, sizeof *self, &list.items[0]->query, NULL, MATCH_UNBOUNDED);
    self->base.parts = list;
    self->required = required;
    name_as_union(&self->base, required);
    return &self->base;
}

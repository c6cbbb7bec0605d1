/* Where most of the text is candidates, filtering only adds work. So in the pauses of the back-off
 * policy the inner matcher is handed all the lines. */
#include "match/combine/combine.h"

#include "match/backoff.h"
#include "match/lines.h"

enum { FILTER, INNER };

struct prefilter_matcher {
    struct matcher base;
    size_t grace;
};

struct prefilter_finder {
    struct finder base;
    struct backoff backoff;
    struct span window; /* the lines that the inner finder has loaded */
    bool is_filtered;   /* they are one line, which the filter has passed */
};

static void start(struct finder *finder) {
    ((struct prefilter_finder *)finder)->backoff.pause =
        ((const struct prefilter_matcher *)finder->matcher)->grace;
}

static void load(struct finder *finder) {
    ((struct prefilter_finder *)finder)->window = (struct span){0, 0};
    finder_load(finder->parts[FILTER], finder->text);
}

/* Moves the window to the next line that the filter passes. */
static bool find_candidate(struct prefilter_finder *self, size_t from) {
    const struct bytes text = self->base.text;
    const size_t line = finder_ask(self->base.parts[FILTER], WHICH_LINE, from)->place.start;
    backoff_forgive(&self->backoff,
                    COST_PREFILTERED_BYTE * (double)(min_size(line, text.length) - from));
    if (line == NOWHERE) {
        return false;
    }
    self->window = (struct span){line, line_end(text, line, self->base.matcher->query.rules.eol)};
    backoff_charge(&self->backoff, COST_PREFILTERED_BYTE * (double)(self->window.end - line));
    if (backoff_is_due(&self->backoff)) {
        self->backoff.pause = pause_bytes(COST_PREFILTERED_BYTE);
    }
    return true;
}

/* Moves the window to the first lines that may have a match at or after `from`. */
static bool advance(struct prefilter_finder *self, size_t from) {
    const struct bytes text = self->base.text;
    const uint8_t eol = self->base.matcher->query.rules.eol;
    if (span_holds(self->window, from) || from >= text.length) {
        return from < text.length;
    }
    from = line_start(text, 0, from, eol);
    const size_t pause_end = min_size(from + (size_t)self->backoff.pause, text.length);
    self->window = (struct span){
        from, pause_end < text.length ? line_start(text, from, pause_end, eol) : pause_end};
    self->is_filtered = self->window.end == from;
    backoff_wait(&self->backoff, pause_end - from);
    if (self->is_filtered && !find_candidate(self, from)) {
        return false;
    }
    finder_load(self->base.parts[INNER], bytes_slice(text, self->window.start, self->window.end));
    return true;
}

static enum find_result find(struct finder *finder, enum question question, size_t from,
                             struct span *place) {
    struct prefilter_finder *self = (struct prefilter_finder *)finder;
    struct finder *inner = finder->parts[INNER];
    while (advance(self, from)) {
        const size_t origin = self->window.start;
        const size_t offset = max_size(from, origin) - origin;
        const enum find_result result = question == WHICH_LINE
                                            ? inner->find_line(inner, offset, &place->start)
                                            : inner->find_match(inner, offset, place);
        if (result == FIND_NONE) {
            from = self->window.end;
        } else if (result == FIND_FAILED && !self->is_filtered) {
            /* The filter may rule out that line, and results must not depend on pauses. */
            self->window.end = 0;
            self->backoff.pause = 0;
        } else {
            place->start += origin;
            place->end = question == WHICH_LINE ? place->start : place->end + origin;
            finder->failure = inner->failure;
            return result;
        }
    }
    return FIND_NONE;
}

static enum find_result find_line(struct finder *finder, size_t from, size_t *inside) {
    struct span place = {0, 0};
    const enum find_result result = find(finder, WHICH_LINE, from, &place);
    *inside = place.start;
    return result;
}

static enum find_result find_match(struct finder *finder, size_t from, struct span *match) {
    return find(finder, WHICH_MATCH, from, match);
}

struct matcher *prefilter_matcher_new(struct matcher *inner, struct matcher *filter, size_t grace) {
    static const struct matcher_type type = {sizeof(struct prefilter_finder), .start = start,
                                             .load = load, .find_line = find_line,
                                             .find_match = find_match};
    struct prefilter_matcher *self =
        matcher_new(&type, sizeof *self, &inner->query, inner->engine, inner->longest_match);
    self->grace = grace;
    matcher_list_add(&self->base.parts, filter);
    matcher_list_add(&self->base.parts, inner);
    if (!strstr(inner->engine, filter->engine)) {
        struct buffer name = {0};
        buffer_printf(&name, "%s+%s", filter->engine, inner->engine);
        matcher_name(&self->base, name);
    }
    return &self->base;
}

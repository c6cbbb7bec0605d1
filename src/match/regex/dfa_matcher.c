#include "match/engines.h"

#include "match/lines.h"
#include "match/regex/dfa/span_finder.h"
#include "match/regex/skip/skipper.h"

/* In a longer line, matches of bounded length are looked for only near a required string, and then
 * over about this many bytes. */
#define LONG_LINE KIB

struct dfa_matcher {
    struct matcher base;
    struct expression expression;
    struct skip_plan plan;
};

struct dfa_finder {
    struct finder base;
    const struct expression *expression;
    struct skipper *lines;
    struct span_finder *spans; /* made on first use */
    struct span rest; /* the last `from` in a line, up to one past the last start in that line */
};

static void adapt(struct finder *finder, const struct forecast *forecast) {
    skipper_adapt(((struct dfa_finder *)finder)->lines, forecast);
}

static void load(struct finder *finder) {
    struct dfa_finder *self = (struct dfa_finder *)finder;
    self->rest = (struct span){0, 0};
    skipper_load(self->lines, finder->text);
    if (self->spans) {
        span_finder_load(self->spans, finder->text, false);
    }
}

static enum find_result find_line(struct finder *finder, size_t from, size_t *inside) {
    return skipper_find(((struct dfa_finder *)finder)->lines, from, inside) ? FIND_FOUND
                                                                            : FIND_NONE;
}

static bool starts_line(const struct dfa_finder *self, size_t at) {
    return at == 0 || self->base.text.data[at - 1] == self->expression->alphabet.rules.eol;
}

static void enter_line(struct dfa_finder *self, size_t from) {
    const uint8_t eol = self->expression->alphabet.rules.eol;
    const size_t end = line_end(self->base.text, from, eol);
    self->rest = (struct span){from, end + (self->base.text.data[end - 1] != eol)};
}

static bool has_required_strings(const struct dfa_finder *self) {
    return ((const struct dfa_matcher *)self->base.matcher)->plan.literal_count > 0;
}

static bool find_in_line(struct dfa_finder *self, size_t from, struct span *match) {
    const struct traits *traits = &self->expression->traits;
    const size_t end = self->rest.end;
    if (!self->spans) {
        self->spans = span_finder_new(self->expression);
        span_finder_load(self->spans, self->base.text, false);
    }
    if (traits->starts_line) {
        return starts_line(self, from) &&
               span_finder_find(self->spans, (struct span){from, from + 1}, end - 1, match);
    }
    while (traits->longest < ENDLESS && end - from > LONG_LINE) {
        const size_t earliest_end = skipper_earliest_end(self->lines, from);
        if (earliest_end >= end) {
            return false;
        }
        const struct span starts = {earliest_end - min_size(earliest_end - from, traits->longest),
                                    min_size(earliest_end + traits->longest + LONG_LINE, end)};
        if (span_finder_find(self->spans, starts, end - 1, match)) {
            return true;
        }
        from = starts.end;
    }
    /* Reading back from a required string spares the reversed DFA the rest of the line. */
    if (span_finder_is_marking(self->spans) && has_required_strings(self)) {
        const size_t earliest_end = skipper_earliest_end(self->lines, from);
        if (earliest_end >= end) {
            return false;
        }
        from = span_finder_earliest_start(self->spans, from, earliest_end);
        if (span_finder_try(self->spans, from++, match)) {
            return true;
        }
    }
    return span_finder_find(self->spans, (struct span){from, end}, end - 1, match);
}

/* The last line is not tested as a whole: as a rule it is the only one, and known to match. */
static enum find_result find_match(struct finder *finder, size_t from, struct span *match) {
    struct dfa_finder *self = (struct dfa_finder *)finder;
    for (; from < self->base.text.length; from = self->rest.end) {
        if (!span_holds(self->rest, from)) {
            enter_line(self, from);
            size_t inside = from;
            if (self->rest.end < self->base.text.length && starts_line(self, from) &&
                !skipper_find(self->lines, from, &inside)) {
                break;
            }
            if (inside >= self->rest.end) {
                from =
                    line_start(self->base.text, from, inside, self->expression->alphabet.rules.eol);
                enter_line(self, from);
            }
        }
        if (find_in_line(self, from, match)) {
            return FIND_FOUND;
        }
    }
    return FIND_NONE;
}

static void free_finder(struct finder *finder) {
    struct dfa_finder *self = (struct dfa_finder *)finder;
    skipper_free(self->lines);
    span_finder_free(self->spans);
}

static void start(struct finder *finder) {
    const struct dfa_matcher *matcher = (const struct dfa_matcher *)finder->matcher;
    ((struct dfa_finder *)finder)->expression = &matcher->expression;
    ((struct dfa_finder *)finder)->lines = skipper_new(&matcher->plan);
}

static void free_matcher(struct matcher *matcher) {
    struct dfa_matcher *self = (struct dfa_matcher *)matcher;
    skip_plan_free(&self->plan);
    expression_free(&self->expression);
}

struct matcher *dfa_matcher_new(struct node *tree, const struct query *query) {
    static const struct matcher_type type = {sizeof(struct dfa_finder),
                                             .start = start,
                                             .adapt = adapt,
                                             .load = load,
                                             .find_line = find_line,
                                             .find_match = find_match,
                                             .free_finder = free_finder,
                                             .free_matcher = free_matcher};
    struct dfa_matcher *self = matcher_new(&type, sizeof *self, query, "dfa", MATCH_UNBOUNDED);
    struct expression *expression = &self->expression;
    expression_init(expression, tree, query);
    skip_plan_init(&self->plan, expression, query);
    if (expression->traits.longest < ENDLESS) {
        self->base.longest_match = expression->traits.longest;
    }
    return &self->base;
}

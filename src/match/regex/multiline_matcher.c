/* A regular expression across lines. A filter finds something that every match holds: a required
 * string, or else a part of the expression that keeps to one line, which the engines for lines can
 * look for. The anchored DFA then tries the starts from which a match could reach that place. */
#include "match/engines.h"

#include "match/backoff.h"
#include "match/lines.h"
#include "match/regex/dfa/span_finder.h"
#include "match/regex/skip/plan.h"

/* Starts that are tried together when there is no filter. */
#define UNFILTERED_STRETCH (16 * KIB)

/* A string this long is rare enough to be preferred for lying a known way into the match. */
enum { TELLING_LENGTH = 3 };

struct multiline_matcher {
    struct matcher base;
    struct expression expression;
    struct skip_plan plan;
    const struct literal_skip *strings; /* or NULL */
    struct matcher *within_line;        /* likewise */
};

struct multiline_finder {
    struct finder base;
    const struct multiline_matcher *matcher;
    struct finder *filter; /* or NULL */
    struct backoff backoff;
    struct span_finder *spans;
    size_t asked;       /* no match starts from here up to `starts` */
    struct span starts; /* the last that the filter let through */
};

/* Up to where the starts that are worth trying go. */
static size_t end_of_starts(const struct finder *finder) {
    return finder->text.length + !finder->more_follows;
}

/* Without a hit, only a match that the text cuts short can start. */
static struct span last_starts(struct multiline_finder *self, size_t from, size_t reach) {
    const size_t length = self->base.text.length;
    const size_t start = !self->base.more_follows ? length
                         : reach < ENDLESS        ? length - min_size(length - from, reach)
                                           : span_finder_earliest_start(self->spans, from, length);
    return (struct span){start, end_of_starts(&self->base)};
}

static struct span starts_near_string(struct multiline_finder *self, size_t from) {
    const struct literal_skip *strings = self->matcher->strings;
    struct span hit;
    if (self->filter->find_match(self->filter, from, &hit) != FIND_FOUND ||
        hit.start == self->base.text.length) {
        return last_starts(self, from,
                           strings->lead + min_size(strings->matcher->longest_match, ENDLESS));
    }
    return (struct span){strings->lead < ENDLESS
                             ? hit.start - min_size(hit.start - from, strings->lead)
                             : span_finder_earliest_start(self->spans, from, hit.start),
                         hit.start + 1};
}

static struct span starts_near_line(struct multiline_finder *self, size_t from) {
    const struct bytes text = self->base.text;
    size_t inside = from;
    if ((from == 0 || text.data[from - 1] == '\n') &&
        self->filter->find_line(self->filter, from, &inside) != FIND_FOUND) {
        return last_starts(self, from, ENDLESS);
    }
    inside = min_size(inside, text.length - 1);
    return (struct span){
        span_finder_earliest_start(self->spans, from, line_start(text, from, inside, '\n')),
        line_end(text, inside, '\n')};
}

static struct span next_starts(struct multiline_finder *self, size_t from) {
    if (!self->filter || self->backoff.pause > 0 || from == self->base.text.length) {
        const size_t end = min_size(from + UNFILTERED_STRETCH, end_of_starts(&self->base));
        backoff_wait(&self->backoff, end - from);
        return (struct span){from, end};
    }
    const struct span starts =
        self->matcher->strings ? starts_near_string(self, from) : starts_near_line(self, from);
    backoff_charge(&self->backoff, COST_DFA_CANDIDATE / 4);
    backoff_forgive(&self->backoff, COST_DFA_STEP * (double)(starts.start - from));
    if (backoff_is_due(&self->backoff)) {
        self->backoff.pause = pause_bytes(COST_DFA_STEP);
    }
    return starts;
}

static enum find_result find_match(struct finder *finder, size_t from, struct span *match) {
    struct multiline_finder *self = (struct multiline_finder *)finder;
    for (; from < end_of_starts(finder); from = self->starts.end) {
        if (from < self->asked || from >= self->starts.end) {
            self->asked = from;
            self->starts = next_starts(self, from);
        }
        const struct span starts = {max_size(from, self->starts.start), self->starts.end};
        if (starts.end - starts.start == 1
                ? span_finder_try(self->spans, starts.start, match)
                : span_finder_find(self->spans, starts, min_size(starts.end, finder->text.length),
                                   match)) {
            return span_finder_is_undecided(self->spans) ? FIND_UNDECIDED : FIND_FOUND;
        }
    }
    return FIND_NONE;
}

static void start(struct finder *finder) {
    struct multiline_finder *self = (struct multiline_finder *)finder;
    const struct multiline_matcher *matcher = (const struct multiline_matcher *)finder->matcher;
    const struct matcher *filter =
        matcher->strings ? matcher->strings->matcher : matcher->within_line;
    self->matcher = matcher;
    self->filter = filter ? finder_new(filter) : NULL;
    self->spans = span_finder_new(&matcher->expression);
}

static void adapt(struct finder *finder, const struct forecast *forecast) {
    struct multiline_finder *self = (struct multiline_finder *)finder;
    if (self->filter) {
        finder_adapt(self->filter, forecast);
    }
}

static void load(struct finder *finder) {
    struct multiline_finder *self = (struct multiline_finder *)finder;
    self->starts = (struct span){0, 0};
    span_finder_load(self->spans, finder->text, finder->more_follows);
    if (self->filter) {
        finder_load(self->filter, finder->text);
    }
}

static void free_finder(struct finder *finder) {
    struct multiline_finder *self = (struct multiline_finder *)finder;
    finder_free(self->filter);
    span_finder_free(self->spans);
}

static void free_matcher(struct matcher *matcher) {
    struct multiline_matcher *self = (struct multiline_matcher *)matcher;
    matcher_free(self->within_line);
    skip_plan_free(&self->plan);
    expression_free(&self->expression);
}

static const struct literal_skip *best_strings(const struct skip_plan *plan) {
    for (size_t i = 0; i < plan->literal_count; i++) {
        const struct literal_skip *strings = &plan->literals[i];
        if (strings->lead < ENDLESS && literal_list_shortest(&strings->sample) >= TELLING_LENGTH) {
            return strings;
        }
    }
    return plan->literal_count > 0 ? plan->literals : NULL;
}

/* Replaces *best if the node requires a larger run of neighbours that keeps to one line. */
static void find_part_within_line(const struct node *node, struct node **best) {
    struct node *run = node_new(NODE_SEQUENCE);
    const bool requires_children =
        node->kind == NODE_SEQUENCE || (node->child_count == 1 && node->kind != NODE_REPEAT);
    for (size_t i = 0; requires_children && i <= node->child_count; i++) {
        if (i < node->child_count && !node_spans_lines(node->children[i])) {
            node_add(run, node_clone(node->children[i]));
            continue;
        }
        const struct traits traits = node_traits(run);
        if (traits.needs_text && (!*best || traits.size > node_traits(*best).size)) {
            node_free(*best);
            *best = node_clone(run);
        }
        node_truncate(run, 0);
        if (i < node->child_count) {
            find_part_within_line(node->children[i], best);
        }
    }
    node_free(run);
}

static struct matcher *matcher_within_line(const struct node *tree, struct query query) {
    struct node *part = NULL;
    find_part_within_line(tree, &part);
    if (!part) {
        return NULL;
    }
    struct node *choice = node_new(NODE_CHOICE);
    node_add(choice, part);
    query.rules.multiline = false;
    return dfa_matcher_new(choice, &query);
}

struct matcher *multiline_matcher_new(struct node *tree, const struct query *query) {
    static const struct matcher_type type = {sizeof(struct multiline_finder),
                                             .start = start,
                                             .adapt = adapt,
                                             .load = load,
                                             .find_match = find_match,
                                             .free_finder = free_finder,
                                             .free_matcher = free_matcher};
    struct multiline_matcher *self =
        matcher_new(&type, sizeof *self, query, "dfa", MATCH_UNBOUNDED);
    expression_init(&self->expression, tree, query);
    skip_plan_init(&self->plan, &self->expression, query);
    self->strings = best_strings(&self->plan);
    self->within_line = self->strings ? NULL : matcher_within_line(tree, *query);
    return &self->base;
}

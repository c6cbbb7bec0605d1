/* --engine=strategy for a set: each thread builds a strategy, and lists a text's occurrences when
 * it is loaded. The query's usual matcher takes over for a text with a form of a letter that the
 * patterns leave out, or where verifying long patterns would take quadratic time. */
#include "match/engines.h"

#include "match/costs.h"
#include "match/counted/exact_lanes.h"
#include "match/counted/listed_finder.h"
#include "match/counted/set_plan.h"

struct strategy_matcher {
    struct matcher base;
    struct strategy_patterns patterns;
};

struct strategy_finder {
    struct finder base;
    struct model model;
    uint64_t coming_bytes;
    bool is_planned;
    bool has_given_up; /* until the next forecast */
    struct plan plan;
    struct lane_table table;
    struct lanes lanes;
    struct occurrences found;
    struct finder *listed;
    struct finder *answering; /* that or the part, for this text */
};

static const struct strategy_patterns *patterns_of(const struct finder *finder) {
    return &((const struct strategy_matcher *)finder->matcher)->patterns;
}

static void start(struct finder *finder) {
    ((struct strategy_finder *)finder)->listed =
        listed_finder_new(&finder->matcher->query, patterns_of(finder));
}

/* A strategy that the user named may take seconds, so it is built only once. */
static void adapt(struct finder *finder, const struct forecast *forecast) {
    struct strategy_finder *self = (struct strategy_finder *)finder;
    self->model = *forecast->model;
    self->coming_bytes = forecast->bytes;
    self->has_given_up = false;
    self->is_planned &= tuning_names_strategy(&finder->matcher->query.tuning);
}

static void free_plan(struct strategy_finder *self) {
    lane_table_free(&self->table);
    machine_free(&self->plan.machine);
}

static void build_plan(struct strategy_finder *self) {
    const double affordable = BUILDING_SHARE * COST_LANE_STEP * (double)self->coming_bytes;
    free_plan(self);
    set_plan_build(&self->plan, &patterns_of(&self->base)->set, &self->base.matcher->query.tuning,
                   &self->model,
                   affordable < LONGEST_MEASURED_BUILD ? affordable : LONGEST_MEASURED_BUILD);
    lane_table_build(&self->table, &self->plan.machine);
    self->is_planned = true;
}

/* Returns false if it gives up. The text is taken in growing parts, so that it can do so early. */
static bool list_occurrences(struct strategy_finder *self, struct bytes text) {
    const struct pattern_set *set = &patterns_of(&self->base)->set;
    const bool verifies = self->plan.window.end < pattern_set_longest(set);
    struct listing listing = {set, .to = UINT64_MAX, .found = &self->found};
    struct cursor cursor = {0};
    occurrences_clear(&self->found);
    for (size_t end = verifies ? 0 : text.length;; end += min_size(end + KIB, 64 * KIB)) {
        listing.text = bytes_slice(text, 0, min_size(end, text.length));
        exact_run(&self->table, &listing, &cursor, &self->lanes);
        listing_run(&listing, &self->plan.machine, &cursor, end >= text.length);
        if (end >= text.length) {
            return true;
        }
        if (self->found.verifying / MOST_VERIFYING_RATIO > text.length) {
            return false;
        }
    }
}

static void load(struct finder *finder) {
    struct strategy_finder *self = (struct strategy_finder *)finder;
    self->answering = finder->parts[0];
    if (!self->has_given_up && listed_finder_suffices(self->listed, finder->text)) {
        if (!self->is_planned) {
            build_plan(self);
        }
        self->has_given_up = !list_occurrences(self, finder->text);
        self->answering = self->has_given_up ? self->answering : self->listed;
        listed_finder_place(self->listed, &self->found, 0);
    }
    finder_load(self->answering, finder->text);
}

static enum find_result find_match(struct finder *finder, size_t from, struct span *match) {
    struct finder *answering = ((struct strategy_finder *)finder)->answering;
    return answering->find_match(answering, from, match);
}

static void free_finder(struct finder *finder) {
    struct strategy_finder *self = (struct strategy_finder *)finder;
    free_plan(self);
    lanes_free(&self->lanes);
    occurrences_free(&self->found);
    finder_free(self->listed);
}

static void free_matcher(struct matcher *matcher) {
    strategy_patterns_free(&((struct strategy_matcher *)matcher)->patterns);
}

struct matcher *set_strategy_matcher_new(const struct query *query, struct matcher *usual) {
    static const struct matcher_type type = {sizeof(struct strategy_finder),
                                             .start = start,
                                             .adapt = adapt,
                                             .load = load,
                                             .find_match = find_match,
                                             .free_finder = free_finder,
                                             .free_matcher = free_matcher};
    struct strategy_patterns patterns = {0};
    if (strategy_patterns_from_query(&patterns, query) || is_one_string(&patterns) ||
        patterns.needs_matcher) {
        strategy_patterns_free(&patterns);
        return usual;
    }
    struct strategy_matcher *self =
        matcher_new(&type, sizeof *self, query, "strategy", usual->longest_match);
    self->patterns = patterns;
    matcher_list_add(&self->base.parts, usual);
    return &self->base;
}

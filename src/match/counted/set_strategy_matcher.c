/* --engine=strategy for a set: each thread builds a strategy, and lists a text's occurrences when
 * it is loaded. The one part is the usual matcher, for a text that the list would not do for. */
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
    self->is_planned &= tuning_names_strategy(&finder->matcher->query.tuning);
}

static void free_plan(struct strategy_finder *self) {
    lane_table_free(&self->table);
    machine_free(&self->plan.machine);
}

static void load(struct finder *finder) {
    struct strategy_finder *self = (struct strategy_finder *)finder;
    const struct pattern_set *set = &patterns_of(finder)->set;
    self->answering =
        listed_finder_suffices(self->listed, finder->text) ? self->listed : finder->parts[0];
    finder_load(self->answering, finder->text);
    if (self->answering != self->listed) {
        return;
    }
    if (!self->is_planned) {
        const double affordable = BUILDING_SHARE * COST_LANE_STEP * (double)self->coming_bytes;
        free_plan(self);
        set_plan_build(&self->plan, set, &finder->matcher->query.tuning, &self->model,
                       affordable < LONGEST_MEASURED_BUILD ? affordable : LONGEST_MEASURED_BUILD);
        lane_table_build(&self->table, &self->plan.machine);
        self->is_planned = true;
    }
    occurrences_clear(&self->found);
    struct listing listing = {set, finder->text, .to = UINT64_MAX, .found = &self->found};
    struct cursor cursor = {0};
    exact_run(&self->table, &listing, &cursor, &self->lanes);
    listing_run(&listing, &self->plan.machine, &cursor, true);
    listed_finder_place(self->listed, &self->found, 0);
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
                                             .free_matcher = free_matcher,
                                             .list_strings = list_first_part};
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

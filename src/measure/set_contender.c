#include "measure/contender.h"

#include "base/alloc.h"
#include "machine/set/set_strategy.h"
#include "match/costs.h"
#include "match/counted/set_plan.h"
#include "match/literal/listing.h"

struct set_contender {
    struct contender base;
    const struct pattern_set *set;
    struct tuning tuning;
    bool is_named; /* by the user, so that a lesser strategy runs if this one is too large */
    struct plan plan;
    uint32_t state;
    struct occurrences found;
    struct buffer note;
};

static void note_cut(struct set_contender *self) {
    if (self->plan.machine.longest < pattern_set_longest(self->set)) {
        buffer_printf(&self->note,
                      "built for the first %zu of each pattern's bytes; the rest is verified",
                      self->plan.machine.longest);
        self->base.row.note = buffer_text(&self->note);
    }
}

/* Whether it fits does not depend on the model, so it holds for every text. */
static void build_exactly(struct set_contender *self, const struct model *model) {
    struct cut_set cut;
    cut_set_init(&cut, self->set, SET_MAX_DEPTH);
    const struct set_request request = {&cut, model, self->tuning.kind, self->tuning.order,
                                        .allowed = LONGEST_UNNAMED_BUILD};
    if (!set_strategy_build(&request, &self->plan.machine, &(struct bounds){0, 0})) {
        self->base.row.skipped = self->tuning.kind == STRATEGY_HEURISTIC
                                     ? "too many states; with -K a lesser one is built"
                                     : "too many states";
    }
}

static void begin_strategy(struct contender *contender, const struct forecast *forecast) {
    struct set_contender *self = (struct set_contender *)contender;
    self->state = MACHINE_START;
    if (!forecast) {
        return;
    }
    const bool is_first = self->plan.machine.state_count == 0;
    machine_free(&self->plan.machine);
    if (self->is_named) {
        set_plan_build(&self->plan, self->set, &self->tuning, forecast->model, 0);
        contender_name_strategy(&self->base, self->plan.kind, self->plan.order);
    } else {
        build_exactly(self, forecast->model);
    }
    if (is_first) {
        contender->row.note = self->plan.shortfall;
        note_cut(self);
    }
}

static void begin_rival(struct contender *contender, const struct forecast *forecast) {
    (void)forecast;
    ((struct set_contender *)contender)->state = MACHINE_START;
}

static void search(struct contender *contender, struct bytes text, bool is_last) {
    struct set_contender *self = (struct set_contender *)contender;
    struct cursor cursor = {.window = contender->window, .state = self->state};
    occurrences_clear(&self->found);
    listing_run(&(struct listing){self->set, text, .to = UINT64_MAX, .found = &self->found},
                &self->plan.machine, &cursor, is_last);
    contender->row.occurrences += self->found.total;
    contender->row.accesses += cursor.accesses + self->found.verifying;
    contender->window = cursor.window;
    self->state = cursor.state;
}

static void release(struct contender *contender) {
    struct set_contender *self = (struct set_contender *)contender;
    machine_free(&self->plan.machine);
    occurrences_free(&self->found);
    buffer_free(&self->note);
}

static struct set_contender *set_contender_new(const struct pattern_set *set) {
    struct set_contender *self = xcalloc(1, sizeof *self);
    self->base =
        (struct contender){.search = search, .release = release, .row.counts_accesses = true};
    self->set = set;
    return self;
}

struct contender *contender_set_strategy(const struct pattern_set *set, struct tuning tuning,
                                         bool is_named) {
    struct set_contender *self = set_contender_new(set);
    self->base.begin = begin_strategy;
    self->tuning = tuning;
    self->is_named = is_named;
    contender_name_strategy(&self->base, tuning.kind, tuning.order);
    self->base.row.skipped = tuning.kind == STRATEGY_REFINED ? "it is only for one string" : NULL;
    return &self->base;
}

struct contender *contender_rival(const struct pattern_set *set, enum rival rival) {
    struct set_contender *self = set_contender_new(set);
    self->base.begin = begin_rival;
    self->base.row.algorithm = rival_name(rival);
    struct cut_set cut;
    size_t depth = min_size(pattern_set_longest(set), SET_MAX_DEPTH);
    /* Classes can make even a trie too large. A window of one position never is. */
    do {
        cut_set_init(&cut, set, depth);
        depth /= 2;
    } while (!rival_build(rival, &cut, &self->plan.machine));
    note_cut(self);
    return &self->base;
}

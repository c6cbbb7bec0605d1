#include "match/approximate/locator.h"

#include "match/approximate/probe_plan.h"
#include "match/approximate/seed_index.h"
#include "match/backoff.h"
#include "match/vector/vector.h"

#include <stdlib.h>

/* Patterns share an index if their shortest pieces are in the same one of these ranges, so that a
 * short pattern does not shorten the seeds of long ones. */
static const size_t tier_floors[] = {16, 12, 8, 6, 5, 4, 3, 2, 1};

/* Windows that are checked together when there is no filter. */
#define UNFILTERED_BATCH KIB

struct locator {
    struct near_set set;
    const struct vector_kernels *kernels;
    struct seed_index *indexes[COUNT_OF(tier_floors)];
    size_t index_count;
    uint32_t *probed; /* the patterns that no index has */
    size_t probed_count;
};

struct site_finder {
    const struct locator *locator;
    struct probe_odds odds;
    struct backoff backoff;
    struct probe_plan *plans; /* for each probed pattern */
    struct checker checker;
    struct candidates candidates;
};

static double probe_cost(const struct locator *locator) {
    return COST_NEAR_VECTOR / (double)locator->kernels->width;
}

/* A guess, as no text has been seen yet. */
static double cost_of_probing(const struct locator *locator, const struct near_pattern *pattern) {
    const struct near_set *set = &locator->set;
    const size_t probes = min_size(pattern->text.length, USUAL_PROBES * (set->tolerance.limit + 1));
    const double filtered = (double)probes * probe_cost(locator);
    const double unfiltered = unfiltered_cost(set, pattern);
    return filtered < unfiltered ? filtered : unfiltered;
}

/* Indexes the patterns whose shortest piece has a length in this range, if that pays. */
static void add_tier(struct locator *locator, struct span lengths) {
    const struct near_set *set = &locator->set;
    uint32_t *members = locator->probed + locator->probed_count;
    size_t count = 0;
    double probing = 0;
    for (size_t i = 0; i < set->count; i++) {
        const size_t length = shortest_piece(set, &set->patterns[i]);
        if (length >= lengths.start && length < lengths.end) {
            members[count++] = (uint32_t)i;
            probing += cost_of_probing(locator, &set->patterns[i]);
        }
    }
    if (count == 0) {
        return;
    }
    const struct seed_shape shape = seed_shape_for(set, members, count);
    if (shape.cost < probing) {
        locator->indexes[locator->index_count++] = seed_index_new(set, shape, members, &count);
    }
    locator->probed_count += count;
}

struct locator *locator_new(const struct query *query, const struct anchors *anchors,
                            const struct near_alphabet *alphabet) {
    struct locator *locator = xcalloc(1, sizeof *locator);
    near_set_init(&locator->set, query, anchors, alphabet);
    locator->kernels = vector_best();
    locator->probed = xmalloc(query->pattern_count, sizeof *locator->probed);
    for (size_t i = 0; i < COUNT_OF(tier_floors); i++) {
        add_tier(locator, (struct span){tier_floors[i], i > 0 ? tier_floors[i - 1] : SIZE_MAX});
    }
    return locator;
}

void locator_free(struct locator *locator) {
    for (size_t i = 0; i < locator->index_count; i++) {
        seed_index_free(locator->indexes[i]);
    }
    near_set_free(&locator->set);
    free(locator->probed);
    free(locator);
}

const char *locator_engine(const struct locator *locator) {
    static const char *const names[][2] = {
        {"probes", "seeds"}, {"probes+hamming", "seeds+hamming"}, {"probes+myers", "seeds+myers"}};
    const struct tolerance tolerance = locator->set.tolerance;
    return names[(tolerance.limit > 0) + tolerance.gaps][locator->index_count > 0];
}

size_t locator_reach(const struct locator *locator) {
    const struct near_set *set = &locator->set;
    return set->longest + site_context(set->tolerance) * (set->rules.utf8 ? UTF8_MAX_LENGTH : 1);
}

struct site_finder *site_finder_new(const struct locator *locator) {
    struct site_finder *finder = xcalloc(1, sizeof *finder);
    finder->locator = locator;
    finder->odds.probe_cost = probe_cost(locator);
    finder->plans = xcalloc(locator->probed_count, sizeof *finder->plans);
    return finder;
}

void site_finder_free(struct site_finder *finder) {
    for (size_t i = 0; i < finder->locator->probed_count; i++) {
        probe_plan_free(&finder->plans[i]);
    }
    aligner_free(&finder->checker.aligner);
    free(finder->plans);
    free(finder);
}

static void choose_plans(struct site_finder *finder, double caution) {
    const struct locator *locator = finder->locator;
    finder->odds.caution = caution;
    finder->backoff = (struct backoff){0};
    for (size_t i = 0; i < locator->probed_count; i++) {
        probe_plan_choose(&finder->plans[i], &locator->set,
                          &locator->set.patterns[locator->probed[i]], &finder->odds);
    }
}

void site_finder_adapt(struct site_finder *finder, const struct model *model) {
    probe_odds_estimate(&finder->odds, &finder->locator->set.alphabet, model);
    choose_plans(finder, 1);
}

static void examine_all(struct checker *checker, uint32_t pattern, struct span ends) {
    const size_t batch = UNFILTERED_BATCH + 4 * checker->task.set->longest;
    for (size_t end = ends.start; end < ends.end; end += batch) {
        checker_examine(checker, pattern, (struct span){end, min_size(end + batch, ends.end)});
    }
}

/* For windows that start in a stretch and lie wholly inside the text. */
static void examine_passing(struct site_finder *finder, uint32_t pattern,
                            const struct probe_plan *plan, struct span stretch) {
    const struct near_task *task = &finder->checker.task;
    const struct near_pattern *compiled = &task->set->patterns[pattern];
    const size_t known = task->sites->count;
    size_t candidates = 0;
    finder->locator->kernels->skip_tallies(&plan->filter, task->text.data, stretch,
                                           &finder->candidates);
    for (size_t start = stretch.start; candidates_seek(&finder->candidates, start, &start);
         start++, candidates++) {
        const size_t end = start + compiled->text.length;
        checker_examine(&finder->checker, pattern, (struct span){end, end + 1});
    }
    const size_t wasted = candidates - min_size(candidates, task->sites->count - known);
    backoff_charge(&finder->backoff, (double)wasted * candidate_cost(task->set, compiled));
    backoff_forgive(&finder->backoff,
                    (double)((stretch.end - stretch.start) * plan->filter.tally_count) *
                        finder->odds.probe_cost);
}

static void search_by_probes(struct site_finder *finder, uint32_t pattern,
                             const struct probe_plan *plan) {
    struct checker *checker = &finder->checker;
    const size_t length = checker->task.set->patterns[pattern].text.length;
    const struct span ends = checker_window_ends(checker, length);
    const struct span inside = {max_size(ends.start, length),
                                min_size(ends.end, checker->task.text.length + 1)};
    if (plan->filter.tally_count == 0 || inside.start >= inside.end ||
        inside.start + finder->locator->kernels->width > inside.end) {
        examine_all(checker, pattern, ends);
        return;
    }
    examine_all(checker, pattern, (struct span){ends.start, inside.start});
    const size_t most = CANDIDATE_WORDS * finder->locator->kernels->width;
    for (size_t end = inside.start; end < inside.end; end += most) {
        const struct span stretch = {end - length, min_size(end + most, inside.end) - length};
        examine_passing(finder, pattern, plan, stretch);
    }
    examine_all(checker, pattern, (struct span){inside.end, ends.end});
}

void site_finder_find(struct site_finder *finder, struct bytes text, struct span starts,
                      enum near_goal goal, struct sites *sites) {
    const struct locator *locator = finder->locator;
    const size_t first = sites->count;
    checker_start(&finder->checker, &(struct near_task){&locator->set, text, starts, goal, sites});
    for (size_t i = 0; i < locator->index_count; i++) {
        seed_index_search(locator->indexes[i], &finder->checker);
    }
    for (size_t i = 0; i < locator->probed_count; i++) {
        search_by_probes(finder, locator->probed[i], &finder->plans[i]);
    }
    sites_sort(sites, first);
    if (backoff_is_due(&finder->backoff) && finder->odds.caution < MOST_CAUTION) {
        choose_plans(finder, finder->odds.caution * CAUTION_STEP);
    }
}

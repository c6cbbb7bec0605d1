#include "match/set/sieve.h"

/* Nanoseconds per byte for the gram filter, and for the automaton with no filter. */
#define GRAM_COST 0.3
#define AUTOMATON_COST 2.5

/* Nanoseconds of debt at which something changes: enough to tell a trend from a cluster. */
#define DEBT_LIMIT 20000.0

/* Bytes for which the automaton runs alone once the sieve has proved dearer than that. */
#define UNSIEVED_SPELL (128 * KIB)

void set_filters_build(struct set_filters *filters, const struct bytes *strings, size_t count,
                       bool fold_case, bool use_vectors) {
    *filters = (struct set_filters){.kernels = vector_best()};
    gram_filter_build(&filters->grams, strings, count, fold_case);
    if (use_vectors && filters->kernels->skip_nibbles && count > 0 &&
        count <= MOST_BUCKETED_STRINGS) {
        buckets_fill(&filters->buckets, strings, count, fold_case);
    }
}

void set_filters_free(struct set_filters *filters) {
    gram_filter_free(&filters->grams);
}

static double gram_cost(const struct set_filters *filters) {
    return GRAM_COST * (double)filters->grams.tier_count;
}

void sieve_adapt(struct sieve *sieve, const struct model *model) {
    const struct set_filters *filters = sieve->filters;
    sieve->debt = 0;
    if (filters->buckets.offset_count == 0 ||
        buckets_choose(&filters->buckets, model, filters->kernels, &sieve->probes) >
            gram_cost(filters)) {
        sieve->probes.count = 0;
    }
}

void sieve_reset(struct sieve *sieve) {
    candidates_reset(&sieve->candidates, 0);
}

static bool has_spare_probe(const struct sieve *sieve) {
    return sieve->probes.count < min_size(sieve->filters->buckets.offset_count, MAX_NIBBLE_PROBES);
}

/* What false candidates may cost per byte before the next remedy is cheaper. */
static double allowance(const struct sieve *sieve) {
    return sieve->probes.count == 0 ? AUTOMATON_COST
           : has_spare_probe(sieve) ? nibble_probe_cost(sieve->filters->kernels)
                                    : gram_cost(sieve->filters);
}

/* The remedies for too many false candidates are another probe, then the gram filter, then no
 * filter for a while. Returns false for the last. */
static bool settle_debt(struct sieve *sieve) {
    if (sieve->debt < DEBT_LIMIT) {
        return true;
    }
    sieve->debt = 0;
    if (sieve->probes.count == 0) {
        return false;
    }
    sieve->probes.count = has_spare_probe(sieve) ? sieve->probes.count + 1 : 0;
    return true;
}

/* Returns false when too little of the text is left. */
static bool list_candidates(struct sieve *sieve, struct bytes text, size_t from) {
    const struct set_filters *filters = sieve->filters;
    const bool vectors = sieve->probes.count > 0;
    const size_t reach = vectors ? filters->buckets.offset_count - 1 : GRAM_REACH;
    if (text.length <= from + reach || text.length < reach + filters->kernels->width) {
        return false;
    }
    const struct span stretch = candidates_stretch(&sieve->candidates, from, text.length - reach,
                                                   vectors ? VECTOR_STRETCH : GRAM_STRETCH);
    if (vectors) {
        filters->kernels->skip_nibbles(&sieve->probes, text.data, stretch, &sieve->candidates);
    } else {
        gram_filter_run(&filters->grams, text.data, stretch, &sieve->candidates);
    }
    const double allowed = allowance(sieve) * (double)(stretch.end - from);
    sieve->debt = sieve->debt > allowed ? sieve->debt - allowed : 0;
    return true;
}

size_t sieve_next(struct sieve *sieve, struct bytes text, size_t from, size_t *unsieved) {
    size_t candidate;
    while (!candidates_seek(&sieve->candidates, from, &candidate)) {
        from = max_size(from, sieve->candidates.end);
        if (!settle_debt(sieve)) {
            *unsieved = from + UNSIEVED_SPELL;
            return from;
        }
        if (!list_candidates(sieve, text, from)) {
            *unsieved = text.length;
            return from;
        }
    }
    return candidate;
}

#include "match/set/set_filter.h"

_Static_assert((int)BUCKET_REACH <= (int)LONGEST_PREFIX,
               "the prefix check reads further than Teddy");

void set_filter_adapt(struct set_filter *filter, const struct model *model) {
    const struct filter_tables *tables = filter->tables;
    filter->backoff = (struct backoff){0};
    filter->checks_prefixes = false;
    filter->probes.count = 0;
    if (tables->teddy.offset_count > 0) {
        const double passing =
            teddy_choose(&tables->teddy, model, tables->kernels, &filter->probes);
        const double cost = (double)filter->probes.count * cost_of_probe(tables->kernels->width) +
                            passing * COST_PREFIX_CHECK;
        filter->probes.count = cost <= filter_tables_cost(tables) ? filter->probes.count : 0;
    }
}

void set_filter_reset(struct set_filter *filter) {
    candidates_reset(&filter->candidates, 0);
}

static bool has_spare_check(const struct set_filter *filter) {
    return filter->tables->check.table && !filter->checks_prefixes && !set_filter_is_exact(filter);
}

static bool has_spare_probe(const struct set_filter *filter) {
    return filter->probes.count > 0 &&
           filter->probes.count < min_size(filter->tables->teddy.offset_count, MAX_NIBBLE_PROBES);
}

/* From a sample of the words, because counting bits may take a call for each. */
static size_t rough_candidate_count(const struct candidates *list) {
    enum { SPACING = 8 };
    size_t count = 0;
    for (size_t i = 0; i < list->count; i += SPACING) {
        count +=
            (size_t)__builtin_popcountll(list->words[i].bits) * min_size(list->count - i, SPACING);
    }
    return count;
}

/* What the next remedy would cost on the stretch just listed, and so what false candidates may cost
 * there. The check would also be made where a match lets the search skip the rest of a line. */
static double allowance(const struct set_filter *filter, size_t length) {
    const struct filter_tables *tables = filter->tables;
    if (has_spare_check(filter)) {
        return COST_PREFIX_CHECK * (double)rough_candidate_count(&filter->candidates);
    }
    return (double)length * (has_spare_probe(filter)    ? cost_of_probe(tables->kernels->width)
                             : filter->probes.count > 0 ? filter_tables_cost(tables)
                                                        : COST_AUTOMATON_BYTE);
}

/* Takes the next remedy if one is due. Returns false if that is to do without a filter. */
static bool review_filter(struct set_filter *filter) {
    if (!backoff_is_due(&filter->backoff)) {
        return true;
    }
    if (has_spare_check(filter)) {
        filter->checks_prefixes = true;
    } else if (has_spare_probe(filter)) {
        filter->probes.count++;
    } else if (filter->probes.count > 0) {
        filter->probes.count = 0;
        filter->checks_prefixes = false;
    } else {
        return false;
    }
    return true;
}

/* Returns false when too little of the text is left. */
static bool list_candidates(struct set_filter *filter, struct bytes text, size_t from) {
    const struct filter_tables *tables = filter->tables;
    const bool vectors = filter->probes.count > 0;
    const size_t reach = !vectors                  ? TABLES_REACH
                         : filter->checks_prefixes ? LONGEST_PREFIX
                                                   : tables->teddy.offset_count - 1;
    if (text.length <= from + reach || text.length < reach + tables->kernels->width) {
        return false;
    }
    const struct span stretch = candidates_stretch(&filter->candidates, from, text.length - reach,
                                                   vectors ? VECTOR_STRETCH : TABLES_STRETCH);
    if (vectors) {
        tables->kernels->skip_nibbles(&filter->probes, text.data, stretch, &filter->candidates);
    } else {
        filter_tables_list(tables, text.data, stretch, &filter->candidates);
    }
    if (filter->checks_prefixes) {
        const size_t removed = prefix_check_run(&tables->check, text.data, &filter->candidates);
        backoff_charge(&filter->backoff, COST_PREFIX_CHECK * (double)removed);
    }
    backoff_forgive(&filter->backoff, allowance(filter, stretch.end - from));
    return true;
}

size_t set_filter_next(struct set_filter *filter, struct bytes text, size_t from,
                       size_t *unfiltered) {
    size_t candidate;
    while (!candidates_seek(&filter->candidates, from, &candidate)) {
        from = max_size(from, filter->candidates.end);
        if (!review_filter(filter)) {
            *unfiltered = from + pause_bytes(COST_AUTOMATON_BYTE);
            return from;
        }
        if (!list_candidates(filter, text, from)) {
            *unfiltered = text.length;
            return from;
        }
    }
    return candidate;
}

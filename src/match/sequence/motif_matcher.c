#include "match/sequence/motif_matcher.h"

#include "match/sequence/motif_syntax.h"
#include "match/vector/vector.h"

/* Neighbouring motifs of one term, as many as one alphabet has classes for. */
struct motif_group {
    struct locator *locator;
    struct buffer letters;
    size_t first_motif;
};

struct motif_matcher {
    const struct motif_query *query;
    const struct vector_kernels *kernels;
    struct sequence_alphabet alphabet; /* with no classes */
    struct motif_group *groups;
    size_t group_count;
    size_t group_capacity;
};

struct motif_finder {
    const struct motif_matcher *matcher;
    struct site_finder *of_group[];
};

/* Makes a group of the motifs from *next on, and moves that past them. */
static bool add_group(struct motif_matcher *matcher, size_t *next, struct buffer *error) {
    const struct motif_query *query = matcher->query;
    const size_t first = *next;
    struct sequence_alphabet alphabet = matcher->alphabet;
    struct spelt_motifs spelt = {0};
    enum spelling result = SPELT;
    while (result == SPELT && *next < query->motif_count &&
           query->motifs[*next].term == query->motifs[first].term) {
        result = spelt_motifs_add(&spelt, query, &query->motifs[*next], &alphabet, error);
        *next += result == SPELT;
    }
    const bool is_valid = result != INVALID_MOTIF && *next > first;
    if (is_valid) {
        error->length = 0;
        spelt_motifs_settle(&spelt);
        const struct query own = {.patterns = spelt.patterns,
                                  .pattern_count = spelt.count,
                                  .rules.eol = END_OF_RECORD,
                                  .tolerance = query->tolerance};
        APPEND(matcher->groups, matcher->group_count, matcher->group_capacity,
               (struct motif_group){locator_new(&own, spelt.anchors, &alphabet.tests),
                                    spelt.letters, first});
        spelt.letters = (struct buffer){0};
    }
    spelt_motifs_free(&spelt);
    return is_valid;
}

struct motif_matcher *motif_matcher_new(const struct motif_query *query, struct buffer *error) {
    struct motif_matcher *matcher = xcalloc(1, sizeof *matcher);
    matcher->query = query;
    matcher->kernels = vector_best();
    sequence_alphabet_init(&matcher->alphabet, query->molecule);
    for (size_t next = 0; next < query->motif_count;) {
        if (!add_group(matcher, &next, error)) {
            motif_matcher_free(matcher);
            return NULL;
        }
    }
    return matcher;
}

void motif_matcher_free(struct motif_matcher *matcher) {
    for (size_t i = 0; i < matcher->group_count; i++) {
        locator_free(matcher->groups[i].locator);
        buffer_free(&matcher->groups[i].letters);
    }
    free(matcher->groups);
    free(matcher);
}

const char *motif_matcher_engine(const struct motif_matcher *matcher) {
    return matcher->group_count > 0 ? locator_engine(matcher->groups[0].locator) : "none";
}

size_t motif_matcher_reach(const struct motif_matcher *matcher) {
    size_t reach = 0;
    for (size_t i = 0; i < matcher->group_count; i++) {
        reach = max_size(reach, locator_reach(matcher->groups[i].locator));
    }
    return reach;
}

void motif_matcher_encode(const struct motif_matcher *matcher, uint8_t *residues, size_t count) {
    matcher->kernels->translate(matcher->alphabet.symbol_of, residues, count);
}

struct motif_finder *motif_finder_new(const struct motif_matcher *matcher) {
    struct motif_finder *finder =
        xmalloc(1, sizeof *finder + matcher->group_count * sizeof(struct site_finder *));
    finder->matcher = matcher;
    for (size_t i = 0; i < matcher->group_count; i++) {
        finder->of_group[i] = site_finder_new(matcher->groups[i].locator);
    }
    motif_finder_adapt(finder, NULL);
    return finder;
}

void motif_finder_free(struct motif_finder *finder) {
    for (size_t i = 0; i < finder->matcher->group_count; i++) {
        site_finder_free(finder->of_group[i]);
    }
    free(finder);
}

void motif_finder_adapt(struct motif_finder *finder, const struct model *model) {
    struct model symbols;
    symbol_model(finder->matcher->query->molecule, model, &symbols);
    for (size_t i = 0; i < finder->matcher->group_count; i++) {
        site_finder_adapt(finder->of_group[i], &symbols);
    }
}

void motif_finder_find(struct motif_finder *finder, struct bytes symbols, struct span starts,
                       enum near_goal goal, struct sites *sites) {
    const struct motif_matcher *matcher = finder->matcher;
    const enum strands strands = matcher->query->strands;
    const size_t first = sites->count;
    for (size_t i = 0; i < matcher->group_count; i++) {
        const size_t motif = matcher->groups[i].first_motif;
        const bool one_will_do =
            matcher->query->motifs[motif].term == UNWANTED_TERM && !matcher->query->is_circular;
        size_t next = sites->count;
        site_finder_find(finder->of_group[i], symbols, starts, one_will_do ? GOAL_LINES : goal,
                         sites);
        for (; next < sites->count; next++) {
            uint32_t *pattern = &sites->items[next].pattern;
            *pattern = strands == STRANDS_BOTH
                           ? stranded_pattern(motif + *pattern / 2, *pattern % 2)
                           : stranded_pattern(motif + *pattern, strands == STRAND_REVERSE);
        }
    }
    if (matcher->group_count > 1) {
        sites_sort(sites, first);
    }
}

#include "match/sequence/motif_matcher.h"

#include "base/escape.h"
#include "match/approximate/near_matcher.h"
#include "match/vector/vector.h"

#include <stdlib.h>

struct term {
    struct locator *locator;
    size_t first_motif;
};

struct motif_matcher {
    const struct motif_query *query;
    const struct vector_kernels *kernels;
    struct sequence_alphabet alphabet;
    struct buffer reversed; /* each motif's reverse complement, end to end */
    struct term *terms;     /* those that have motifs */
    size_t term_count;
};

struct motif_finder {
    const struct motif_matcher *matcher;
    struct site_finder *of_term[];
};

static void explain_bad_letter(struct buffer *error, enum molecule molecule,
                               const struct motif *motif, size_t at) {
    const struct bytes rest = bytes_slice(motif->letters, at, motif->letters.length);
    struct buffer words = {0};
    buffer_printf(&words, "pattern '%.*s': '%.*s' at position %zu is not %s",
                  (int)motif->name.length, (const char *)motif->name.data,
                  (int)character_at(rest, 0, true).length, (const char *)rest.data, at + 1,
                  molecule == MOLECULE_DNA ? "a base or an IUPAC code" : "an amino acid");
    append_escaped(error, buffer_text(&words), true);
    buffer_free(&words);
    if (molecule == MOLECULE_DNA && ascii_is_letter(rest.data[0])) {
        buffer_append_text(error, "; for proteins use --sequences=protein");
    }
}

static bool check_motif(const struct motif_query *query, const struct motif *motif,
                        struct buffer *error) {
    if (motif->letters.length == 0) {
        buffer_printf(error, "pattern '%.*s' is empty; --sequences needs at least one letter",
                      (int)motif->name.length, (const char *)motif->name.data);
        return false;
    }
    for (size_t at = 0; at < motif->letters.length; at++) {
        if (!is_pattern_letter(query->molecule, motif->letters.data[at])) {
            explain_bad_letter(error, query->molecule, motif, at);
            return false;
        }
    }
    const size_t telling = telling_letters(query->molecule, motif->letters);
    if (query->tolerance.limit > 0 && query->tolerance.limit >= telling) {
        explain_excess_tolerance(error, query->tolerance, motif->name, telling);
        return false;
    }
    return true;
}

/* Compiles some motifs, whose reverse complements start at *reversed, and moves that past them. */
static struct term compile_term(const struct motif_matcher *matcher, struct span motifs,
                                size_t *reversed) {
    const struct motif_query *query = matcher->query;
    struct bytes *patterns = xmalloc(2 * (motifs.end - motifs.start), sizeof *patterns);
    struct query own = {
        .patterns = patterns, .rules.eol = END_OF_RECORD, .tolerance = query->tolerance};
    for (size_t i = motifs.start; i < motifs.end; i++) {
        const struct bytes letters = query->motifs[i].letters;
        if (query->strands != STRAND_REVERSE) {
            patterns[own.pattern_count++] = letters;
        }
        if (query->strands != STRAND_FORWARD) {
            patterns[own.pattern_count++] =
                (struct bytes){matcher->reversed.data + *reversed, letters.length};
            *reversed += letters.length;
        }
    }
    const struct term term = {locator_new(&own, &matcher->alphabet.tests), motifs.start};
    free(patterns);
    return term;
}

struct motif_matcher *motif_matcher_new(const struct motif_query *query, struct buffer *error) {
    for (size_t i = 0; i < query->motif_count; i++) {
        if (!check_motif(query, &query->motifs[i], error)) {
            return NULL;
        }
    }
    struct motif_matcher *matcher = xcalloc(1, sizeof *matcher);
    matcher->query = query;
    matcher->kernels = vector_best();
    sequence_alphabet_init(&matcher->alphabet, query->molecule);
    for (size_t i = 0; query->strands != STRAND_FORWARD && i < query->motif_count; i++) {
        append_reverse_complement(&matcher->reversed, query->motifs[i].letters);
    }
    matcher->terms = xcalloc((size_t)query->wanted_terms + 1, sizeof *matcher->terms);
    for (size_t first = 0, end = 1, reversed = 0; end <= query->motif_count; end++) {
        if (end == query->motif_count || query->motifs[end].term != query->motifs[first].term) {
            matcher->terms[matcher->term_count++] =
                compile_term(matcher, (struct span){first, end}, &reversed);
            first = end;
        }
    }
    return matcher;
}

void motif_matcher_free(struct motif_matcher *matcher) {
    for (size_t i = 0; i < matcher->term_count; i++) {
        locator_free(matcher->terms[i].locator);
    }
    buffer_free(&matcher->reversed);
    free(matcher->terms);
    free(matcher);
}

const char *motif_matcher_engine(const struct motif_matcher *matcher) {
    return matcher->term_count > 0 ? locator_engine(matcher->terms[0].locator) : "none";
}

size_t motif_matcher_reach(const struct motif_matcher *matcher) {
    size_t reach = 0;
    for (size_t i = 0; i < matcher->term_count; i++) {
        reach = max_size(reach, locator_reach(matcher->terms[i].locator));
    }
    return reach;
}

void motif_matcher_encode(const struct motif_matcher *matcher, uint8_t *residues, size_t count) {
    matcher->kernels->translate(matcher->alphabet.symbol_of, residues, count);
}

struct motif_finder *motif_finder_new(const struct motif_matcher *matcher) {
    struct motif_finder *finder =
        xmalloc(1, sizeof *finder + matcher->term_count * sizeof(struct site_finder *));
    finder->matcher = matcher;
    for (size_t i = 0; i < matcher->term_count; i++) {
        finder->of_term[i] = site_finder_new(matcher->terms[i].locator);
    }
    motif_finder_adapt(finder, NULL);
    return finder;
}

void motif_finder_free(struct motif_finder *finder) {
    for (size_t i = 0; i < finder->matcher->term_count; i++) {
        site_finder_free(finder->of_term[i]);
    }
    free(finder);
}

void motif_finder_adapt(struct motif_finder *finder, const struct model *model) {
    struct model symbols;
    symbol_model(finder->matcher->query->molecule, model, &symbols);
    for (size_t i = 0; i < finder->matcher->term_count; i++) {
        site_finder_adapt(finder->of_term[i], &symbols);
    }
}

void motif_finder_find(struct motif_finder *finder, struct bytes symbols, struct span starts,
                       enum near_goal goal, struct sites *sites) {
    const struct motif_matcher *matcher = finder->matcher;
    const enum strands strands = matcher->query->strands;
    const size_t first = sites->count;
    for (size_t i = 0; i < matcher->term_count; i++) {
        const size_t motif = matcher->terms[i].first_motif;
        const bool unwanted = matcher->query->motifs[motif].term == UNWANTED_TERM;
        size_t next = sites->count;
        site_finder_find(finder->of_term[i], symbols, starts, unwanted ? GOAL_LINES : goal, sites);
        for (; next < sites->count; next++) {
            uint32_t *pattern = &sites->items[next].pattern;
            *pattern = strands == STRANDS_BOTH
                           ? stranded_pattern(motif + *pattern / 2, *pattern % 2)
                           : stranded_pattern(motif + *pattern, strands == STRAND_REVERSE);
        }
    }
    if (matcher->term_count > 1) {
        sites_sort(sites, first);
    }
}

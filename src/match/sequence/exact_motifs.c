#include "match/sequence/exact_motifs.h"

#include "match/sequence/motif_syntax.h"

static void add_strand(struct exact_motifs *motifs, const struct sequence_alphabet *alphabet,
                       struct bytes letters, uint32_t number) {
    motifs->numbers[motifs->stranded.count] = number;
    struct class_pattern *pattern = pattern_set_add(&motifs->stranded);
    for (size_t at = 0; at < letters.length; at++) {
        struct byte_set class = {0};
        for (size_t residue = 0; residue < RESIDUE_END; residue++) {
            if (letter_matches(&alphabet->tests, letters.data[at], alphabet->symbol_of[residue])) {
                byte_set_add(&class, letter_of_residue(alphabet->molecule, residue));
            }
        }
        class_pattern_append(pattern, &class, 1);
    }
    class_pattern_append(pattern_set_add(&motifs->patterns.set), pattern->positions,
                         pattern->length);
}

/* Returns false for a motif with an anchor. */
static bool add_motif(struct exact_motifs *motifs, const struct motif_query *query, size_t motif) {
    struct sequence_alphabet alphabet;
    sequence_alphabet_init(&alphabet, query->molecule);
    struct spelt_motifs strands = {0};
    spelt_motifs_add(&strands, query, &query->motifs[motif], &alphabet, NULL);
    spelt_motifs_settle(&strands);
    const bool is_anchored = strands.anchors[0].start || strands.anchors[0].end;
    for (size_t i = 0; i < strands.count; i++) {
        add_strand(motifs, &alphabet, strands.patterns[i],
                   stranded_pattern(motif, i > 0 || query->strands == STRAND_REVERSE));
    }
    spelt_motifs_free(&strands);
    return !is_anchored;
}

const char *exact_motifs_from_query(struct exact_motifs *motifs, const struct motif_query *query) {
    if (query->tolerance.limit > 0) {
        return ONLY_EXACT_MATCHES;
    }
    if (query->is_circular) {
        return "a strategy does not go round a circle";
    }
    if (query->motif_count == 0 || query->motif_count > SET_MAX_STRINGS) {
        return query->motif_count ? TOO_MANY_PATTERNS : NOTHING_CAN_MATCH;
    }
    for (size_t i = 0; i < query->motif_count; i++) {
        if (!add_motif(motifs, query, i)) {
            return "a strategy takes no motif with an anchor";
        }
    }
    strategy_patterns_settle(&motifs->patterns);
    return NULL;
}

void exact_motifs_add_sites(const struct exact_motifs *motifs, struct bytes letters,
                            uint64_t offset, struct sites *sites) {
    const size_t first = sites->count;
    for (size_t i = 0; i < motifs->stranded.count; i++) {
        const struct class_pattern *pattern = &motifs->stranded.patterns[i];
        if (class_pattern_starts(pattern, letters)) {
            sites_add(sites,
                      (struct site){offset, offset + pattern->length, motifs->numbers[i], 0});
        }
    }
    if (sites->count > first + 1) {
        sites_sort(sites, first);
    }
}

void exact_motifs_free(struct exact_motifs *motifs) {
    strategy_patterns_free(&motifs->patterns);
    pattern_set_free(&motifs->stranded);
}

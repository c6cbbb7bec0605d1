#include "match/sequence/exact_motifs.h"

static void add_letters(struct pattern_set *set, enum molecule molecule, struct bytes letters) {
    struct sequence_alphabet alphabet;
    sequence_alphabet_init(&alphabet, molecule);
    struct class_pattern *pattern = pattern_set_add(set);
    for (size_t at = 0; at < letters.length; at++) {
        struct byte_set class = {0};
        for (size_t residue = 0; residue < RESIDUE_END; residue++) {
            if (passes_test(alphabet.tests.test_of[letters.data[at]],
                            alphabet.symbol_of[residue])) {
                byte_set_add(&class, letter_of_residue(molecule, residue));
            }
        }
        class_pattern_append(pattern, &class, 1);
    }
}

static void add_strand(struct exact_motifs *motifs, const struct motif_query *query, size_t motif,
                       bool reverse) {
    struct buffer letters = {0};
    (reverse ? append_reverse_complement : buffer_append)(&letters, query->motifs[motif].letters);
    motifs->numbers[motifs->stranded.count] = stranded_pattern(motif, reverse);
    add_letters(&motifs->stranded, query->molecule, buffer_bytes(&letters));
    const struct class_pattern *added = &motifs->stranded.patterns[motifs->stranded.count - 1];
    class_pattern_append(pattern_set_add(&motifs->patterns.set), added->positions, added->length);
    buffer_free(&letters);
}

const char *exact_motifs_from_query(struct exact_motifs *motifs, const struct motif_query *query) {
    if (query->tolerance.limit > 0) {
        return ONLY_EXACT_MATCHES;
    }
    if (query->motif_count == 0 || query->motif_count > SET_MAX_STRINGS) {
        return query->motif_count ? TOO_MANY_PATTERNS : NOTHING_CAN_MATCH;
    }
    for (size_t i = 0; i < query->motif_count; i++) {
        if (query->strands != STRAND_REVERSE) {
            add_strand(motifs, query, i, false);
        }
        if (query->strands != STRAND_FORWARD) {
            add_strand(motifs, query, i, true);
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

#include "search/records/bare_search.h"

#include <stdlib.h>

struct bare_search {
    const struct vector_kernels *kernels;
    uint8_t letter_of[RESIDUE_VALUES]; /* a symbol, which its low bits tell */
    struct buffer pattern;
    uint32_t stranded_pattern;
    struct counted_text counted;

    struct buffer letters; /* of one section */
    struct sites sites;
    uint64_t length;       /* of the bare sequence so far */
    uint64_t record_start; /* in it */
    uint64_t closed_records;
};

bool bare_search_applies(const struct motif_query *query) {
    if (query->motif_count != 1 || query->motifs[0].term != 0 || query->strands == STRANDS_BOTH ||
        query->tolerance.limit > 0) {
        return false;
    }
    const struct bytes letters = query->motifs[0].letters;
    for (size_t i = 0; i < letters.length; i++) {
        if (!is_plain_letter(query->molecule, letters.data[i])) {
            return false;
        }
    }
    return true;
}

struct bare_search *bare_search_new(const struct motif_query *query, const struct tuning *tuning,
                                    struct sampling sampling) {
    struct bare_search *search = xcalloc(1, sizeof *search);
    search->kernels = vector_best();
    struct sequence_alphabet alphabet;
    sequence_alphabet_init(&alphabet, query->molecule);
    for (size_t residue = 0; residue < RESIDUE_END; residue++) {
        search->letter_of[alphabet.symbol_of[residue] % RESIDUE_VALUES] =
            letter_of_residue(query->molecule, residue);
    }
    const bool reverse = query->strands == STRAND_REVERSE;
    struct buffer *pattern = &search->pattern;
    (reverse ? append_reverse_complement : buffer_append)(pattern, query->motifs[0].letters);
    for (size_t i = 0; i < pattern->length; i++) {
        const uint8_t byte = pattern->data[i];
        pattern->data[i] =
            byte == '*' ? byte : letter_of_residue(query->molecule, byte % RESIDUE_VALUES);
    }
    search->stranded_pattern = stranded_pattern(0, reverse);
    search->counted.search = counted_search_new(buffer_bytes(pattern), false, tuning);
    search->counted.sampling = sampling;
    return search;
}

void bare_search_free(struct bare_search *search) {
    counted_search_free(search->counted.search);
    counted_text_free(&search->counted);
    buffer_free(&search->pattern);
    buffer_free(&search->letters);
    sites_free(&search->sites);
    free(search);
}

void bare_search_begin(struct bare_search *search) {
    search->length = search->record_start = search->closed_records = 0;
    counted_text_begin(&search->counted, NULL);
}

/* Passes on the occurrences that lie in the open record and end in its next letters. */
static void pass_sites(struct bare_search *search, size_t letters, struct occurrence_reader *reader,
                       struct record_selector *selector) {
    const size_t length = search->pattern.length;
    uint64_t start = search->length - search->record_start < length ? search->record_start
                                                                    : search->length - length + 1;
    search->length += letters;
    search->sites.count = 0;
    for (; occurrence_reader_seek(reader, start, &start) && start + length <= search->length;
         start++) {
        sites_add(&search->sites,
                  (struct site){start, start + length, search->stranded_pattern, 0});
    }
    record_selector_add(selector, &search->sites, search->closed_records);
}

void bare_search_add(struct bare_search *search, const struct section *section,
                     struct record_selector *selector) {
    struct buffer *letters = &search->letters;
    letters->length = 0;
    for (size_t i = 0; i < section->part_count; i++) {
        buffer_append(letters, section_residues(section, i));
    }
    if (letters->length > 0) {
        search->kernels->translate(search->letter_of, letters->data, letters->length);
        occurrences_clear(&search->counted.found);
        counted_text_deliver(&search->counted, buffer_bytes(letters), NULL);
    }
    struct occurrence_reader reader = occurrences_read_from(&search->counted.found, 0);
    for (size_t i = 0; i < section->part_count; i++) {
        pass_sites(search, section_residues(section, i).length, &reader, selector);
        if (section->parts[i].closes) {
            search->record_start = search->length;
            search->closed_records++;
        }
    }
}

struct counted_work bare_search_end(struct bare_search *search, uint64_t *letters) {
    *letters = search->length;
    return counted_text_end(&search->counted);
}

#include "search/records/bare_search.h"

/* Sites are passed on in batches, since a record may have any number. */
enum { SITE_BATCH = 1 << 12 };

struct bare_search {
    const struct exact_motifs *motifs;
    const struct vector_kernels *kernels;
    uint8_t letter_of[RESIDUE_VALUES]; /* a symbol, which its low bits tell */
    struct counted_text counted;

    struct buffer held; /* the letters from `held_offset` on */
    uint64_t held_offset;
    uint64_t settled; /* the sites that start before this have been passed on */
    uint64_t closed_records;
    struct sites sites;
};

struct bare_search *bare_search_new(const struct exact_motifs *motifs, enum molecule molecule,
                                    const struct tuning *tuning, struct sampling sampling) {
    struct bare_search *search = xcalloc(1, sizeof *search);
    search->motifs = motifs;
    search->kernels = vector_best();
    struct sequence_alphabet alphabet;
    sequence_alphabet_init(&alphabet, molecule);
    for (size_t residue = 0; residue < RESIDUE_END; residue++) {
        search->letter_of[alphabet.symbol_of[residue] % RESIDUE_VALUES] =
            letter_of_residue(molecule, residue);
    }
    search->counted.search = counted_search_new(&motifs->patterns, tuning);
    search->counted.sampling = sampling;
    return search;
}

void bare_search_free(struct bare_search *search) {
    counted_search_free(search->counted.search);
    counted_text_free(&search->counted);
    buffer_free(&search->held);
    sites_free(&search->sites);
    free(search);
}

struct counted_thread *bare_search_thread_new(const struct bare_search *search) {
    return counted_thread_new(search->counted.search);
}

/* A set's strategy takes too long to build for each of many small files. */
void bare_search_begin(struct bare_search *search, const struct text *text) {
    search->held.length = 0;
    search->held_offset = search->settled = search->closed_records = 0;
    counted_text_begin_derived(&search->counted,
                               is_one_string(&search->motifs->patterns) ? NULL : text);
}

static void append_letters(const struct bare_search *search, const struct section *section,
                           struct buffer *letters) {
    const size_t start = letters->length;
    for (size_t i = 0; i < section->part_count; i++) {
        buffer_append(letters, section_residues(section, i));
    }
    if (letters->length > start) {
        search->kernels->translate(search->letter_of, letters->data + start,
                                   letters->length - start);
    }
}

void bare_search_prepare(const struct bare_search *search, struct counted_thread *thread,
                         const struct section *section, struct bare_block *block) {
    block->letters.length = 0;
    append_letters(search, section, &block->letters);
    block->is_searched = counted_text_prepare(&search->counted, thread,
                                              buffer_bytes(&block->letters), 0, &block->counted);
}

void bare_block_free(struct bare_block *block) {
    buffer_free(&block->letters);
    occurrences_free(&block->counted.found);
}

static void pass_batch(struct bare_search *search, struct record_collector *collector) {
    record_collector_add(collector, &search->sites, search->closed_records);
    search->sites.count = 0;
}

/* The list has only the starts, so the letters tell which motifs are there, and end by `end`. */
static void add_sites_at(struct bare_search *search, uint64_t start, uint64_t end,
                         struct record_collector *collector) {
    const struct bytes letters =
        bytes_slice(buffer_bytes(&search->held), (size_t)(start - search->held_offset),
                    (size_t)(end - search->held_offset));
    exact_motifs_add_sites(search->motifs, letters, start, &search->sites);
    if (search->sites.count >= SITE_BATCH) {
        pass_batch(search, collector);
    }
}

/* Passes on the settled sites of the open record, whose letters so far end at `end`. If that is its
 * own end they cannot wait for the strategy, which may need the next record to go on. */
static void pass_sites(struct bare_search *search, struct occurrence_reader *reader, uint64_t end,
                       bool is_whole, struct record_collector *collector) {
    const uint64_t listed = counted_search_listed(search->counted.search);
    const uint64_t known = listed < end ? listed : end;
    for (uint64_t start = search->settled;
         occurrence_reader_seek(reader, start, &start) && start < known; start++) {
        add_sites_at(search, start, end, collector);
    }
    search->settled = known > search->settled ? known : search->settled;
    for (; is_whole && search->settled < end; search->settled++) {
        add_sites_at(search, search->settled, end, collector);
    }
    pass_batch(search, collector);
}

void bare_search_add(struct bare_search *search, const struct section *section,
                     const struct bare_block *block, bool is_cut_short,
                     struct record_collector *collector) {
    struct buffer *held = &search->held;
    const size_t old_length = held->length;
    if (block) {
        buffer_append(held, buffer_bytes(&block->letters));
    } else {
        append_letters(search, section, held);
    }
    if (held->length > old_length) {
        counted_text_deliver(&search->counted,
                             bytes_slice(buffer_bytes(held), old_length, held->length),
                             block && block->is_searched ? &block->counted : NULL);
    }

    struct occurrence_reader reader =
        occurrences_read_from(&search->counted.found, search->settled);
    uint64_t end = search->held_offset + old_length;
    for (size_t i = 0; i < section->part_count; i++) {
        end += section_residues(section, i).length;
        pass_sites(search, &reader, end, section->parts[i].closes, collector);
        search->closed_records += section->parts[i].closes;
    }
    if (is_cut_short) {
        pass_sites(search, &reader, end, true, collector);
    }
    occurrences_drop_before(&search->counted.found, search->settled);
    buffer_drop_front(held, (size_t)(search->settled - search->held_offset));
    search->held_offset = search->settled;
}

struct counted_work bare_search_end(struct bare_search *search, uint64_t *letters) {
    *letters = search->held_offset + search->held.length;
    return counted_text_end(&search->counted);
}

/* The paper's own experiment, for --stats: the strategy finds motifs in the bare sequence, which is
 * the letters of all a text's records end to end, in capitals. An occurrence that lies in two
 * records is no site.
 *
 * Threads: any may call bare_search_prepare. The rest is for one at a time, and takes the place of
 * a site_joiner. */
#pragma once

#include "match/sequence/exact_motifs.h"
#include "search/counted_text.h"
#include "search/records/record_collector.h"

struct bare_search;

/* The motifs must outlive the search. */
struct bare_search *bare_search_new(const struct exact_motifs *motifs, enum molecule molecule,
                                    const struct tuning *tuning, struct sampling sampling);
void bare_search_free(struct bare_search *search);

/* Free it with counted_thread_free. */
struct counted_thread *bare_search_thread_new(const struct bare_search *search);

void bare_search_begin(struct bare_search *search, const struct text *text);

/* What is known of a section before its turn. All zeros is ready, and the memory is reused. */
struct bare_block {
    struct buffer letters;
    bool is_searched;
    struct counted_block counted;
};

/* A section's residues are encoded. */
void bare_search_prepare(const struct bare_search *search, struct counted_thread *thread,
                         const struct section *section, struct bare_block *block);
void bare_block_free(struct bare_block *block);

/* Takes the next section, with its block or NULL, and gives the collector every site that is now
 * settled. That includes those of every complete record, and of one that is cut short. */
void bare_search_add(struct bare_search *search, const struct section *section,
                     const struct bare_block *block, bool is_cut_short,
                     struct record_collector *collector);

/* Sets *letters to the length of the bare sequence. */
struct counted_work bare_search_end(struct bare_search *search, uint64_t *letters);

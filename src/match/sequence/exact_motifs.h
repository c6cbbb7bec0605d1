/* Exact motifs as patterns for a strategy, over the capital letters of a sequence. */
#pragma once

#include "match/approximate/sites.h"
#include "match/counted/strategy_patterns.h"
#include "match/sequence/motifs.h"

/* All zeros is ready to be filled. */
struct exact_motifs {
    struct strategy_patterns patterns;
    struct pattern_set stranded;        /* each motif on each strand, repeats included */
    uint32_t numbers[SET_MAX_PATTERNS]; /* of those, by stranded_pattern */
};

/* Returns NULL, or why no strategy can serve the query, whose motifs are valid. Free the motifs in
 * either case. */
const char *exact_motifs_from_query(struct exact_motifs *motifs, const struct motif_query *query);

/* Appends the sites that start at the first of some letters, which is at this offset. */
void exact_motifs_add_sites(const struct exact_motifs *motifs, struct bytes letters,
                            uint64_t offset, struct sites *sites);

void exact_motifs_free(struct exact_motifs *motifs);

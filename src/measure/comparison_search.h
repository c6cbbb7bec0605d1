/* The searcher for --compare. It selects nothing, and only feeds each text to the comparison, so
 * the texts must come one at a time. */
#pragma once

#include "match/sequence/motifs.h"
#include "measure/comparison.h"
#include "search/sampling.h"
#include "search/searcher.h"

/* Unless `motifs` is NULL, what is fed is the letters of the records, with a newline between two.
 */
struct searcher *comparison_searcher_new(struct comparison *comparison, struct sampling sampling,
                                         const struct motif_query *motifs);

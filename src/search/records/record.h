/* A selected FASTA or FASTQ record, as a sink gets it: a struct line whose text is all the record's
 * lines, whose matches are where its sites or its header's matches lie in that text, and whose
 * `record` is the rest.
 *
 * A format that needs only_matches gets neither text nor matches, and may get one record several
 * times, each with more of its sites. */
#pragma once

#include "match/approximate/sites.h"
#include "match/sequence/motifs.h"

struct record {
    const char *text_name;           /* that of the second file of a pair was never begun */
    struct bytes name;               /* the header, up to its first blank */
    const struct motif_query *query; /* for motif_of */
    const struct site *sites;        /* in residues from the start of the sequence, in order */
    size_t site_count;
};

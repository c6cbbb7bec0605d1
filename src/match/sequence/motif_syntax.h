/* A motif as it is typed: letters and classes such as [ST] and [^P], each with any fixed count such
 * as {2}, and the anchors ^ and $ at its ends. */
#pragma once

#include "match/sequence/motifs.h"

/* Motifs on the strands that are searched, with one letter of an alphabet for each position. All
 * zeros is empty. */
struct spelt_motifs {
    struct buffer letters;  /* of all the patterns, end to end */
    struct bytes *patterns; /* these point nowhere until spelt_motifs_settle */
    struct anchors *anchors;
    size_t count;
    size_t capacity;
};

enum spelling { SPELT, INVALID_MOTIF, ALPHABET_IS_FULL };

/* Adds a pattern for each strand of the query, the forward one first. If it cannot, it adds none,
 * and says why in error, which may be NULL for a motif that is known to be valid. */
enum spelling spelt_motifs_add(struct spelt_motifs *motifs, const struct motif_query *query,
                               const struct motif *motif, struct sequence_alphabet *alphabet,
                               struct buffer *error);
void spelt_motifs_settle(struct spelt_motifs *motifs);
void spelt_motifs_free(struct spelt_motifs *motifs);

/* Whether a valid motif is a mere run of N, or of X in a protein. */
bool has_only_wildcards(enum molecule molecule, struct bytes motif);

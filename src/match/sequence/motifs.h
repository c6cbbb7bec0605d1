/* What --sequences looks for, as the command line gave it. */
#pragma once

#include "match/sequence/alphabet.h"

enum strands { STRANDS_BOTH, STRAND_FORWARD, STRAND_REVERSE };

/* A record is selected if it has a site for each wanted term, and none for the unwanted one. The
 * main patterns are term 0, and each --and is a term of its own. */
#define UNWANTED_TERM UINT32_MAX

struct motif {
    struct bytes text; /* as it was typed */
    struct bytes name;
    uint32_t term;
};

struct motif_query {
    enum molecule molecule;
    enum strands strands; /* a protein has only the forward one */
    struct tolerance tolerance;
    bool is_circular;           /* a site may go on from a record's end to its start */
    const struct motif *motifs; /* by rising term */
    size_t motif_count;
    uint32_t wanted_terms; /* at least 1 */
};

/* The `pattern` of a site in a sequence tells both its motif and its strand. */
static inline uint32_t stranded_pattern(size_t motif, bool reverse) {
    return (uint32_t)(2 * motif + reverse);
}

static inline const struct motif *motif_of(const struct motif_query *query, uint32_t pattern) {
    return &query->motifs[pattern / 2];
}

static inline char strand_of(uint32_t pattern) {
    return pattern % 2 ? '-' : '+';
}

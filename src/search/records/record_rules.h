/* What the stages of a search of records are to do. It is the same for every text. */
#pragma once

#include "match/sequence/motifs.h"
#include "search/sink.h"

struct record_rules {
    const struct motif_query *query; /* has no motifs if headers are searched */
    struct sink_needs needs;
    size_t reach; /* the motif matcher's */
    bool by_header;
    bool paired;
    bool invert;
    bool measures;    /* every site is counted, wherever the output ends */
    bool lists_sites; /* all of them; otherwise one for each term will do */
    uint64_t enough;  /* selected records or pairs, after which the text is left */
    size_t max_held;  /* the longest record that is held in memory to be printed */
};

static inline bool prints_text(const struct record_rules *rules) {
    return rules->needs.detail == DETAIL_LINES && !rules->needs.only_matches;
}

static inline bool prints_sites(const struct record_rules *rules) {
    return rules->needs.detail == DETAIL_LINES && rules->needs.matches != MATCHES_NONE;
}

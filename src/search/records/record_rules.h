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

/* Appends to what is held of a record, with room for a byte more, unless it is or gets too long. */
static inline void hold_if_room(const struct record_rules *rules, struct buffer *held,
                                struct bytes more, bool *too_long) {
    *too_long = *too_long || held->length + more.length > rules->max_held ||
                !buffer_try_reserve(held, more.length + 1);
    if (!*too_long) {
        buffer_append(held, more);
    }
}

static inline bool prints_text(const struct record_rules *rules) {
    return rules->needs.detail == DETAIL_LINES && !rules->needs.only_matches;
}

static inline bool prints_sites(const struct record_rules *rules) {
    return rules->needs.detail == DETAIL_LINES && rules->needs.matches != MATCHES_NONE;
}

/* The searcher that selects lines. Any thread selects the lines inside a block (line_block). The
 * blocks then pass in order through line_joiner, line_limits and context to the sink. Everything
 * that depends on earlier lines is in those three, so the output is the same for every -j. */
#pragma once

#include "search/lines/binary_data.h"
#include "search/sampling.h"
#include "search/searcher.h"

#define DEFAULT_MAX_LINE (256 * MIB)

struct line_options {
    bool invert;
    bool overlap;       /* a match may start inside the one before */
    uint64_t max_count; /* UINT64_MAX for no limit */
    uint64_t before_context;
    uint64_t after_context;
    bool passthru; /* every other line is context */
    bool
        stops_at_gap; /* the first line after a selected one that is not selected ends the search */
    bool
        selects_trailing; /* context after the last line that -m allows is selected if it matches */
    enum binary_action binary_action;
    enum nul_rule nul_rule; /* NULS_BY_LINE is for plain files; others are taken by read */
    size_t max_line;        /* the longest line that is held in memory; no block may be longer */
};

/* Whatever these point to must outlive the searcher. */
struct line_search_setup {
    const struct matcher *matcher;
    const struct query *query;
    const struct replacement *replacement; /* or NULL */
    struct line_options options;
    struct sink_needs needs;
    struct sampling sampling;
    bool explains_misses; /* say when an encoding may be why nothing matched */

    /* For --stats: every text is read to its end, and its occurrences are counted. With a counted
     * search, that alone looks for the pattern, and the texts must come one at a time. */
    bool measures;
    struct counted_search *counted;           /* or NULL */
    const struct strategy_patterns *patterns; /* those of `counted` */
};

struct searcher *line_searcher_new(const struct line_search_setup *setup);

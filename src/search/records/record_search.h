/* The searcher that selects FASTA and FASTQ records. Any thread parses most of a block from a guess
 * (parser_guess) and searches its symbols. The blocks then pass in order through record_parser,
 * which reads what is left, site_joiner and record_selector to the sink. So one record keeps all
 * threads busy, and the output is the same for every -j. */
#pragma once

#include "match/sequence/motif_matcher.h"
#include "search/records/bare_search.h"
#include "search/searcher.h"

/* Whatever these point to must outlive the searcher. */
struct record_search_setup {
    const struct motif_matcher *matcher;
    const struct motif_query *query;
    bool invert;
    enum binary_action binary_action;
    uint64_t max_count; /* UINT64_MAX for no limit */
    size_t max_held;    /* the longest record that is held in memory to be printed */
    struct sink_needs needs;
    struct sampling sampling;
    bool measures; /* every site is counted, wherever the output ends */

    /* Unless NULL, it searches in place of the matcher, and the texts must come one at a time. */
    struct bare_search *bare;
};

struct searcher *record_searcher_new(const struct record_search_setup *setup);

/* The searcher that selects FASTA and FASTQ records, or pairs of them. A record_reader takes each
 * text to a record_collector, and the record_selector decides. */
#pragma once

#include "search/records/record_reader.h"
#include "search/searcher.h"

struct record_search_setup {
    struct record_engines engines;
    const struct motif_query *query; /* must outlive the searcher */
    bool paired;                     /* a text without a mate is interleaved */
    bool invert;
    enum binary_action binary_action;
    uint64_t max_count; /* UINT64_MAX for no limit */
    size_t max_held;    /* the longest record that is held in memory to be printed */
    struct sink_needs needs;
    struct sampling sampling;
    bool measures; /* every site is counted, wherever the output ends */
};

struct searcher *record_searcher_new(const struct record_search_setup *setup);

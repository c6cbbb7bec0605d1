/* Everything that the command line settles, grouped by the stage that will get it. */
#pragma once

#include "match/sequence/motifs.h"
#include "output/formats.h"
#include "output/report/report.h"
#include "search/lines/line_search.h"
#include "search/search.h"

struct settings {
    struct query query;
    bool sequences; /* the unit is a record */
    bool paired;    /* or a pair of them */
    bool headers;   /* the query is for those; otherwise it has no main patterns, and `motifs` do */
    struct motif_query motifs;
    struct walk_options walk;
    struct unwrap_options unwrap;
    struct path_filter preprocessed; /* --pre-glob */
    struct line_options lines;
    const char *replacement; /* or NULL */
    struct sampling sampling;
    format_maker *format;
    struct style style;

    bool multiline; /* was asked for, whether or not the query needs it */
    bool uses_index;
    bool json;
    bool line_buffered;
    bool no_messages;
    bool progress;
    bool no_progress;
    bool fixed_given;             /* -F was asked for, so no hint doubts it */
    bool is_near;                 /* --errors or --mismatches was given, if only as 0 */
    enum syntax displaced_syntax; /* the default that gave way to fixed strings for those */
    bool hints_at_skips;
    bool tells_of_skips;   /* whatever was found, and on a terminal or not */
    const char *spellings; /* of kg's options, for its hints; see options_list_spellings */
    bool needs_a_file;     /* it is an error if the walk finds none */
    bool seeks_unmatched;  /* the search succeeds if some file has no selected line */
    bool skips_own_output;
    enum report_format stats;
    enum report_format compare;
    unsigned threads; /* at least 1 */
    size_t block_size;
};

static inline bool seeks_motifs(const struct settings *settings) {
    return settings->sequences && !settings->headers;
}

static inline bool reads_in_step(const struct settings *settings) {
    return settings->paired && settings->walk.operand_count == 2;
}

/* A whole search: every file that the walk finds goes through a searcher, on a pool of threads, and
 * the results go to an output format in the order of the walk. */
#pragma once

#include "search/files/file_gate.h"

#define DEFAULT_BLOCK_SIZE (256 * KIB)

struct search_settings {
    const struct walk_options *walk;
    struct file_gate *gate; /* or NULL */
    struct unwrap_options unwrap;
    unsigned threads;  /* at least 1 */
    size_t block_size; /* bytes read and searched at a time; at least 1 */
    bool one_file_at_a_time;
    bool reads_in_step;      /* the walk has two operands, which are the files of a pair */
    bool refuses_own_output; /* reading a file that the results go to could go on for ever */
    bool skips_own_output;   /* in a directory, that file is passed over in silence */
    struct output_options output;
    struct text_listener listener; /* may be all zeros */
};

struct search_outcome {
    struct text_tally texts;
    bool had_error;
};

/* Searches and prints, reports every failure, and finishes the format. */
struct search_outcome search_run(const struct search_settings *settings, struct searcher *searcher,
                                 struct output_format *format);

/* Runs a searcher over all the files that the settings name, with any progress shown. */
#pragma once

#include "cli/kgrep/settings.h"

struct file_run {
    struct searcher *searcher;
    struct output_format *format;
    struct file_gate *gate;     /* or NULL */
    const char *index_obstacle; /* why an index that is there is not used; or NULL */
    struct run_stats *stats;    /* or NULL */
    bool one_at_a_time;
};

/* Frees the searcher and the format. */
struct search_outcome search_files(const struct settings *settings, struct file_run run);

/* What --stats and --compare print for: a person or a program. */
#pragma once

#include "measure/comparison.h"
#include "measure/stats.h"

enum report_format {
    REPORT_NONE,
    REPORT_TEXT,
    REPORT_JSON,
    REPORT_TOTAL /* text, without a row for each file */
};

/* Prints the report of --stats on standard error. */
void stats_report_print(const struct run_stats *run, enum report_format format);

/* Appends a row for each algorithm. It is for the caller to complain unless result->agree. */
void comparison_table_print(const struct comparison_result *result, enum report_format format,
                            struct buffer *out);

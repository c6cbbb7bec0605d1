/* ripgrep's figures of a search: for each text under --json, and for them all at the end. */
#pragma once

#include "search/sink.h"

#include <pthread.h>

enum totals_format { TOTALS_NONE, TOTALS_AS_TEXT, TOTALS_AS_JSON, TOTALS_AS_SORTED_JSON };

struct text_totals {
    double seconds;
    uint64_t searches;
    uint64_t searches_with_match;
    uint64_t bytes_searched;
    uint64_t bytes_printed;
    uint64_t matched_lines;
    uint64_t matches;
};

/* Any thread may add to it. */
struct totals {
    double start_time;
    pthread_mutex_t lock;
    struct text_totals sum;
};

/* Of one text, whose search began at this time. Its matches and printed bytes are left at 0. */
struct text_totals text_totals_of(const struct text_result *result, double start_time);

/* Appends the member "stats", after a comma. */
void text_totals_append_json(struct buffer *out, const struct text_totals *own);

void totals_start(struct totals *totals);
void totals_add(struct totals *totals, const struct text_totals *part);

/* Appends the report, and ends the totals. */
void totals_finish(struct totals *totals, enum totals_format format, struct buffer *out);

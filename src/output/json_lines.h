/* Results as JSON Lines, in ripgrep's format. */
#pragma once

#include "output/line.h"

struct json_tally {
    double seconds;
    uint64_t searches;
    uint64_t searches_with_match;
    uint64_t bytes_searched;
    uint64_t bytes_printed;
    uint64_t matched_lines;
    uint64_t matches;
};

#define NOT_BINARY UINT64_MAX

/* Appends a text's "begin" message, unless its tally shows that that is done. */
void json_lines_begin(struct buffer *out, const char *name, struct json_tally *tally);

/* Appends a "match" or "context" message, after "begin" if need be, and counts it. */
void json_lines_line(struct buffer *out, const char *name, const struct line *line,
                     struct json_tally *tally);

/* Appends "end" if the text had a "begin". */
void json_lines_end(struct buffer *out, const char *name, uint64_t binary_offset,
                    const struct json_tally *tally);

void json_lines_summary(struct buffer *out, const struct json_tally *total, double seconds);

void json_tally_add(struct json_tally *total, const struct json_tally *part);

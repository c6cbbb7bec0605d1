/* Counts one text's selected lines, and ends them where -m or binary data says. Those that are left
 * go on to the context stage, if lines are printed. */
#pragma once

#include "search/lines/context.h"

/* Start with the first five set. */
struct line_limits {
    const struct selection_rules *rules;
    struct context *context; /* NULL if lines are only counted */
    struct sink *sink;
    const struct line_errors *errors;

    uint64_t text_end;     /* a line that ends after this offset is binary data */
    uint64_t lines_before; /* the next segment, if lines are numbered */
    bool matched;          /* any line, selected or not */
    uint64_t selected;
    uint64_t matches;      /* in the selected lines, if they are listed */
    uint64_t selected_end; /* after the last selected line, if there is a limit on them */
    bool done;             /* nothing later in the text can change the output */
};

void line_limits_add(struct line_limits *limits, struct line_finder *finder,
                     const struct segment *segment);

/* A match in a line too long to hold, `start` bytes into it. */
void line_limits_add_long_match(struct line_limits *limits, uint64_t line_offset, uint64_t start,
                                struct bytes match);

/* The end of such a line. FIND_FAILED says that it could not be searched. */
void line_limits_add_long_line(struct line_limits *limits, uint64_t offset, uint64_t end,
                               enum find_result result);

/* Joins the line that runs across blocks, and searches it. A line too long to hold is searched a
 * piece at a time, in constant memory. */
#pragma once

#include "search/lines/line_block.h"
#include "search/lines/line_limits.h"

struct joining_rules {
    const struct selection_rules *selection;
    size_t longest_match; /* the matcher's */
    size_t max_line;
    bool needs_whole_lines; /* to print them; otherwise a long one is searched in pieces */
    bool streams_matches;   /* each match in such pieces is passed on */
    bool ends_at_match;     /* the first match is all that is wanted of a text */
};

/* All zeros, with the first three fields set, is ready. */
struct line_joiner {
    const struct joining_rules *rules;
    struct line_limits *limits;
    uint64_t line_offset;

    struct buffer held; /* the line so far, less what is dropped */
    struct selection selection;

    bool too_long;
    uint64_t dropped;
    size_t next_match;      /* in held: those that start before it have been seen */
    size_t next_occurrence; /* likewise */
    size_t last_match_end;  /* in held, or 0 */
    bool matched;

    uint64_t occurrences; /* if the selection counts them */
    bool missed_other_form;
};

/* Takes the next block, whose body is already selected, and passes on the lines that end in it. */
void line_joiner_add(struct line_joiner *joiner, struct line_finder *finder,
                     const struct line_block *block);

/* Passes on a last line that has no terminator. */
void line_joiner_end(struct line_joiner *joiner, struct line_finder *finder);
void line_joiner_free(struct line_joiner *joiner);

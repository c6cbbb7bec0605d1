/* The last stage of the search for lines: passes one text's selected lines to the sink, with their
 * matches, the context lines around them and the breaks between groups. Lines come in order, from
 * whichever thread is delivering, with that thread's finder. */
#pragma once

#include "search/lines/history.h"
#include "search/lines/line_errors.h"
#include "search/lines/line_finder.h"
#include "search/lines/selection.h"

struct context_rules {
    const struct selection_rules *selection;
    uint64_t before;
    uint64_t after;
    bool streams_matches; /* a line too long to hold is passed as its matches alone */
    bool selects_trailing;
};

/* Whole lines, straight after those before. */
struct segment {
    struct bytes text;
    uint64_t offset;
    const struct selection *selection;
    bool unterminated; /* the last line's terminator was added */
};

/* Start with the first three set, passed_end and first_nul. */
struct context {
    const struct context_rules *rules;
    struct sink *sink;
    const struct line_errors *errors;

    size_t unpassed;     /* in the current segment: lines before this are dealt with */
    uint64_t passed_end; /* after the last line passed; UINT64_MAX before the first */
    uint64_t passed_number;
    uint64_t trailing_left;
    struct history history;
    bool has_unheld; /* a line too long to keep stands just before the history */
    uint64_t unheld_offset;

    /* Under NULS_BY_LINE. */
    bool seeks_nuls;
    bool stops_at_nul;
    uint64_t first_nul; /* in a line that was to be passed; or NOT_BINARY */

    /* For selects_trailing: no more lines are selected, and what has matched since. */
    bool is_past_limit;
    uint64_t late_lines;
    uint64_t late_matches;
};

void context_free(struct context *context);

/* From here on, lines are examined for NULs. If `stops`, the first with one ends the output. */
void context_seek_nuls(struct context *context, bool stops);

static inline bool context_has_stopped(const struct context *context) {
    return context->stops_at_nul && context->first_nul != NOT_BINARY;
}

/* Whether the lines that come next are context for an earlier one. */
static inline bool context_is_trailing(const struct context *context) {
    return context->trailing_left > 0;
}

/* Passes the trailing context among the lines before `end`. It stops for good at a line that ends
 * after the offset `text_end`, where binary data begins. */
void context_trail(struct context *context, struct line_finder *finder,
                   const struct segment *segment, size_t end, uint64_t text_end);

/* Passes a run of selected lines, the first of which has this number, after their context. */
void context_select(struct context *context, struct line_finder *finder,
                    const struct segment *segment, const struct line_run *run, uint64_t number);

/* Ends a segment, keeping the lines that later ones may need as context. */
void context_leave(struct context *context, const struct segment *segment);

/* A match in a selected line that is too long to hold, `start` bytes into it. */
void context_long_line_match(struct context *context, const struct line *line, uint64_t start,
                             struct bytes match);

/* Such a line, which ends at `end`. If it should be printed, that is an error. */
void context_long_line(struct context *context, const struct line *line, uint64_t end,
                       bool selected, bool is_binary);

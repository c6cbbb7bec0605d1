/* Turns one text's selected lines, in order, into output: -m, context, the rule for binary files,
 * and the count or name at the end. Whichever thread is delivering calls it with its own worker. */
#pragma once

#include "search/history.h"
#include "search/text.h"
#include "search/worker.h"

#define NOTHING_PRINTED UINT64_MAX

/* Whole lines, straight after those before. */
struct segment {
    struct bytes text;
    uint64_t offset;
    const struct selection *selection;
    bool unterminated; /* the last line's terminator was added */
};

struct reporter {
    struct session *session;
    struct printer printer;
    struct json_tally tally;

    uint64_t binary_from; /* lines that end after this offset are not printed; or NOT_BINARY */
    uint64_t selected;
    uint64_t selected_end; /* after the last selected line, if there is a limit on them */
    bool done;             /* nothing later in the text can change the output */

    uint64_t lines_before; /* the next segment, if lines are numbered */
    uint64_t printed_end;  /* after the last printed line, or NOTHING_PRINTED */
    uint64_t printed_number;
    uint64_t trailing_left;
    struct history history;
    uint64_t unheld_offset; /* of a line too long to keep, just before the history */
    bool has_unheld;
};

void reporter_start(struct reporter *reporter, struct worker *owner, const struct text *text);
void reporter_segment(struct reporter *reporter, struct worker *worker,
                      const struct segment *segment);

/* Whether the matches in a line too long to hold are all that is printed of it. */
bool reporter_streams_matches(const struct session *session);

/* A match in such a line, `start` bytes into it. */
void reporter_long_line_match(struct reporter *reporter, uint64_t line_offset, uint64_t start,
                              struct bytes match);

enum verdict { VERDICT_NO_MATCH, VERDICT_MATCH, VERDICT_UNKNOWN };

/* The end of such a line. */
void reporter_long_line(struct reporter *reporter, uint64_t offset, uint64_t end,
                        enum verdict verdict);

/* Prints what closes the text, and frees the reporter. */
void reporter_finish(struct reporter *reporter, uint64_t bytes_searched);

/* From one text's matches to its selected lines. Applies -m, which here counts matches, and passes
 * the lines on to the limits once nothing later can change them. */
#pragma once

#include "search/lines/line_stages.h"
#include "search/multiline/scan.h"

/* All zeros, with the first three set, is ready. */
struct match_lines {
    struct line_stages *stages;
    struct match_scan scan; /* has the matches that reach `offset` or start later */
    uint64_t offset;        /* of the first line that has not been passed on */

    size_t admitted;      /* of the scan's matches */
    uint64_t last_end;    /* of the last of those that was not empty, plus one; 0 if none */
    uint64_t occurrences; /* whatever -m says */
    uint64_t listed;
    uint64_t limit_end; /* after the lines of the last match that -m allows; 0 until then */
    struct selection selection;
};

enum passing {
    PASS_SETTLED,
    PASS_ALL,              /* the text ends here */
    PASS_ALL_UNTERMINATED, /* and its last terminator was added */
};

/* Takes whole lines from lines->offset on, and moves that past those that it can pass on. */
void match_lines_pass(struct match_lines *lines, struct line_finder *finder, struct bytes text,
                      enum passing passing);

void match_lines_free(struct match_lines *lines);

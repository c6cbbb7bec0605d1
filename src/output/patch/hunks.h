/* Builds the hunks of a unified diff from one file's lines, old and new, in order. */
#pragma once

#include "base/bytes.h"

/* All zeros, with `context` set, is ready. */
struct hunks {
    uint64_t context;   /* unchanged lines on each side of a change; at least 1 */
    struct buffer text; /* of the finished hunks */

    bool is_open;
    struct buffer body; /* of the open hunk, so far */
    uint64_t old_start; /* its first line */
    uint64_t old_count;
    uint64_t new_count;
    int64_t growth; /* lines that the finished hunks have added */

    struct buffer removed; /* by the change in progress */
    struct buffer added;
    struct buffer unchanged; /* the lines since the last change that may yet be context */
    uint64_t unchanged_count;
};

/* Takes whole lines, the first of which has this number, and what replaces them. Only the last of a
 * file may lack its newline; if their replacement does, it runs on into the next line. */
void hunks_add(struct hunks *hunks, uint64_t number, struct bytes old_lines,
               struct bytes new_lines);

/* The next lines do not follow the last ones, or there are no more. The context must have come, and
 * one line more if a replacement has run on. */
void hunks_break(struct hunks *hunks);

/* Makes it ready for another file. */
void hunks_clear(struct hunks *hunks);
void hunks_free(struct hunks *hunks);

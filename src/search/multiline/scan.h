/* Lists the matches in whole lines of a text, up to the first start that later text must decide. */
#pragma once

#include "search/lines/selection.h"

/* A part of the whole text. */
struct range64 {
    uint64_t start;
    uint64_t end;
};

struct spanning_match {
    struct range64 bytes;
    struct range64 lines;    /* that it touches */
    uint64_t resume;         /* where the search goes on after it */
    struct span replacement; /* in the scan's `replaced` */
    bool is_hidden;          /* it selects its lines, but is not listed */
};

/* All zeros, with `settled` set, is ready. */
struct match_scan {
    uint64_t settled; /* the matches that start before this are all known */
    struct spanning_match *matches;
    size_t count;
    size_t capacity;
    struct buffer replaced;
    const char *failure; /* why it cannot go on from `settled`, or NULL */
};

/* Goes on from scan->settled in a text whose first byte is at `origin`. That is the start of the
 * whole text, or at least a byte before. Unless more follows, its last line may lack a terminator.
 */
void scan_text(struct match_scan *scan, const struct selection_rules *rules,
               struct line_finder *finder, struct bytes text, uint64_t origin, bool more_follows);

/* Goes on with the results of another scan, which began no later than scan->settled. Returns false
 * if that one never came to the same place. */
bool scan_adopt(struct match_scan *scan, const struct match_scan *guess);

/* Forgets so many of the first matches. */
void scan_drop(struct match_scan *scan, size_t count);

void scan_free(struct match_scan *scan);

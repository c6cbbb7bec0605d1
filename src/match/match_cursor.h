/* Steps through the matches that are not empty, as -o prints them. */
#pragma once

#include "match/matcher.h"

struct match_cursor {
    struct finder *finder; /* has the text loaded */
    struct bytes text;
    bool overlap;
    bool utf8;
    size_t from;
    bool passed_empty; /* an empty match started before `limit` */
};

/* Finds the next match that starts before `limit`. */
enum find_result match_cursor_next(struct match_cursor *cursor, size_t limit, struct span *match);

/* Steps through the matches in a text, as -o prints them. */
#pragma once

#include "match/matcher.h"

struct match_cursor {
    struct finder *finder; /* has the text loaded */
    struct bytes text;
    bool overlap;
    bool utf8;
    bool with_empty; /* gives empty matches too, unless one touches the match before */
    size_t from;
    size_t last_from;  /* where the search for the last match began */
    size_t last_end;   /* of the last match that was not empty; 0 before the first */
    bool passed_empty; /* an empty match started before `limit` */
};

/* Finds the next match that starts before `limit`. */
enum find_result match_cursor_next(struct match_cursor *cursor, size_t limit, struct span *match);

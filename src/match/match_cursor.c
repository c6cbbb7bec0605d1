#include "match/match_cursor.h"

enum find_result match_cursor_next(struct match_cursor *cursor, size_t limit, struct span *match) {
    while (cursor->from < limit) {
        cursor->last_from = cursor->from;
        const enum find_result result =
            cursor->finder->find_match(cursor->finder, cursor->from, match);
        if (result != FIND_FOUND) {
            return result;
        }
        if (match->start >= limit) {
            break;
        }
        const bool empty = match->end <= match->start;
        cursor->from =
            empty || cursor->overlap
                ? match->start + character_at(cursor->text, match->start, cursor->utf8).length
                : match->end;
        if (!empty) {
            cursor->last_end = match->end;
            return FIND_FOUND;
        }
        if (cursor->with_empty && (cursor->last_end == 0 || match->start != cursor->last_end)) {
            return FIND_FOUND;
        }
        cursor->passed_empty = true;
    }
    return FIND_NONE;
}

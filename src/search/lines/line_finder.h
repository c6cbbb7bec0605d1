/* One thread's way to find matches in any part of a text. */
#pragma once

#include "match/groups/replacement.h"
#include "match/literal/occurrences.h"
#include "match/match_cursor.h"
#include "search/lines/advice/normal_form_hint.h"
#include "search/sink.h"

/* Which of a line's matches are wanted. */
struct match_rules {
    enum sink_matches wanted;
    bool with_empty;
    bool overlap; /* a match may start inside the one before */
    bool utf8;
    bool keeps_crlf; /* no empty match is listed inside one, where a replacement would split it */
};

static inline bool splits_crlf(struct bytes text, struct span match) {
    return match.start == match.end && match.start > 0 && match.start < text.length &&
           text.data[match.start - 1] == '\r' && text.data[match.start] == '\n';
}

/* All zeros is empty. */
struct match_list {
    struct span *spans;
    size_t count;
    size_t capacity;

    /* Under --replace, where in `replaced` the text for each is. */
    struct span *replacements;
    size_t replacement_capacity;
    struct buffer replaced;
};

static inline void match_list_clear(struct match_list *list) {
    list->count = list->replaced.length = 0;
}

/* For the last match: what has been appended to `replaced` from this offset on. */
void match_list_note_replacement(struct match_list *list, size_t start);

/* Gives a line these of the list's matches. */
void match_list_show(const struct match_list *list, struct span indices, struct line *line);

void match_list_free(struct match_list *list);

struct line_finder {
    struct finder *finder;
    struct replacer *replacer; /* or NULL */

    /* Under --stats the occurrences may be known, and this finder answers from them. */
    struct finder *listed; /* or NULL */
    const struct occurrences *occurrences;
    uint64_t first_offset; /* of the byte that is at 0 in the list */

    struct normal_form_check *other_form; /* or NULL */
    struct match_list scratch;            /* for the matches of one context line */
};

/* Loads the part of the text that is at `offset`, and returns a cursor at its start. */
struct match_cursor line_finder_load(struct line_finder *finder, const struct match_rules *rules,
                                     struct bytes part, uint64_t offset);

/* Appends the matches in one line. Returns NULL, or why the engine gave up before the line's end.
 */
const char *line_finder_list(struct line_finder *finder, const struct match_rules *rules,
                             struct bytes line, uint64_t offset, struct match_list *list);

/* The number of matches, empty ones aside, that start in a part from *from up to `limit`. Moves
 * *from past them. */
uint64_t line_finder_count(struct line_finder *finder, const struct match_rules *rules,
                           struct bytes part, uint64_t offset, size_t *from, size_t limit);

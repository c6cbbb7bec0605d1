#include "search/lines/line_finder.h"

#include "base/alloc.h"
#include "match/counted/listed_finder.h"

void match_list_note_replacement(struct match_list *list, size_t start) {
    list->replacements = xgrow(list->replacements, &list->replacement_capacity, list->count,
                               sizeof *list->replacements);
    list->replacements[list->count - 1] = (struct span){start, list->replaced.length};
    buffer_reserve(&list->replaced, 0); /* so that even empty replacements have an address */
}

void match_list_show(const struct match_list *list, struct span indices, struct line *line) {
    line->match_count = indices.end - indices.start;
    if (line->match_count > 0) {
        line->matches = list->spans + indices.start;
        line->replacements = list->replacements ? list->replacements + indices.start : NULL;
        line->replaced = list->replaced.data;
    }
}

void match_list_free(struct match_list *list) {
    free(list->spans);
    free(list->replacements);
    buffer_free(&list->replaced);
}

struct match_cursor line_finder_load(struct line_finder *finder, const struct match_rules *rules,
                                     struct bytes part, uint64_t offset) {
    struct finder *chosen = finder->finder;
    if (finder->listed && listed_finder_suffices(finder->listed, part)) {
        chosen = finder->listed;
        listed_finder_place(chosen, finder->occurrences, offset - finder->first_offset);
    }
    finder_load(chosen, part);
    return (struct match_cursor){
        .finder = chosen, .text = part, .overlap = rules->overlap, .utf8 = rules->utf8};
}

const char *line_finder_list(struct line_finder *finder, const struct match_rules *rules,
                             struct bytes line, uint64_t offset, struct match_list *list) {
    struct match_cursor cursor = line_finder_load(finder, rules, line, offset);
    cursor.with_empty = rules->with_empty;
    /* Only an empty match can start at the terminator. */
    const size_t limit = line.length - !rules->with_empty;
    if (finder->replacer) {
        replacer_load(finder->replacer, line, false);
    }
    struct span match;
    enum find_result result;
    while ((result = match_cursor_next(&cursor, limit, &match)) == FIND_FOUND) {
        if (rules->keeps_crlf && splits_crlf(line, match)) {
            continue;
        }
        const size_t start = list->replaced.length;
        const char *failure = finder->replacer ? replacer_append(finder->replacer, cursor.last_from,
                                                                 match, &list->replaced)
                                               : NULL;
        if (failure) {
            return failure;
        }
        APPEND(list->spans, list->count, list->capacity, match);
        if (finder->replacer) {
            match_list_note_replacement(list, start);
        }
        if (rules->wanted == MATCHES_FIRST) {
            break;
        }
    }
    return result == FIND_FAILED ? cursor.finder->failure : NULL;
}

uint64_t line_finder_count(struct line_finder *finder, const struct match_rules *rules,
                           struct bytes part, uint64_t offset, size_t *from, size_t limit) {
    if (*from >= limit) {
        return 0;
    }
    struct match_cursor cursor = line_finder_load(finder, rules, part, offset);
    cursor.from = *from;
    uint64_t count = 0;
    for (struct span match; match_cursor_next(&cursor, limit, &match) == FIND_FOUND;) {
        count++;
    }
    *from = cursor.from;
    return count;
}

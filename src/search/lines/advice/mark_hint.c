#include "search/lines/advice/mark_hint.h"

#include "base/alloc.h"

static bool matches_line(struct finder *finder, struct bytes text, uint8_t eol) {
    struct buffer line = {0};
    buffer_append(&line, text);
    buffer_append_byte(&line, eol);
    const bool matches = finder_matches(finder, buffer_bytes(&line));
    buffer_free(&line);
    return matches;
}

static bool any_starts_with(struct alternatives list, struct bytes mark) {
    for (size_t i = 0; i < list.count; i++) {
        if (has_at(list.patterns[i], 0, mark)) {
            return true;
        }
    }
    return false;
}

bool seeks_mark(const struct query *query, struct finder *finder, struct bytes mark) {
    for (size_t i = 0; i + 1 < pattern_list_count(query); i++) {
        if (any_starts_with(pattern_list_at(query, i), mark)) {
            return true;
        }
    }
    if (!matches_line(finder, mark, query->rules.eol)) {
        return false;
    }
    /* An expression such as ^.$ or \W matches the mark only as it does any other character. */
    static const char *const others[] = {"", "a", "-", "--", "---"};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        if (matches_line(finder, bytes_of(others[i]), query->rules.eol)) {
            return false;
        }
    }
    return true;
}

#include "cli/kgrep/patterns/pattern_checks.h"

#include "base/diag.h"
#include "match/lines.h"
#include "match/planner.h"

#include <stdlib.h>
#include <wchar.h>

/* Whether these patterns fail to compile. If so, error says why. */
static bool fails(const struct query *query, struct span items, struct buffer *error) {
    const struct query part = query_for(
        query, (struct alternatives){query->patterns + items.start, items.end - items.start});
    error->length = 0;
    struct matcher *matcher = matcher_compile(&part, error);
    matcher_free(matcher);
    return !matcher;
}

void report_bad_pattern(const struct pattern_list *list, const struct query *query,
                        const char *error) {
    struct buffer own_error = {0};
    struct span suspects = {0, list->file_count > 0 ? list->count : 0};
    while (suspects.end - suspects.start > 1) {
        const size_t middle = suspects.start + (suspects.end - suspects.start) / 2;
        const bool is_earlier = fails(query, (struct span){suspects.start, middle}, &own_error);
        *(is_earlier ? &suspects.end : &suspects.start) = middle;
    }

    const struct pattern_file *file = NULL;
    for (size_t i = 0; i < list->file_count; i++) {
        file = span_holds(list->files[i].items, suspects.start) ? &list->files[i] : file;
    }
    /* The fault may be in no single pattern: they can be too large together. */
    if (file && fails(query, suspects, &own_error)) {
        diag("%s:%zu: %s", file->name, suspects.start - file->items.start + 1,
             buffer_text(&own_error));
    } else {
        diag("%s", error);
    }
    buffer_free(&own_error);
}

/* The number of the first line of a file whose pattern passes the test, or 0. */
static size_t first_line(const struct pattern_list *list, const struct pattern_file *file,
                         bool (*test)(struct bytes pattern)) {
    for (size_t i = file->items.start; i < file->items.end; i++) {
        if (test(list->items[i])) {
            return i - file->items.start + 1;
        }
    }
    return 0;
}

static bool is_invalid(struct bytes pattern) {
    mbstate_t state = {0};
    for (size_t at = ascii_prefix(pattern); at < pattern.length;) {
        const size_t length = mbrlen((const char *)pattern.data + at, pattern.length - at, &state);
        if (length > pattern.length - at) {
            return true;
        }
        at += max_size(length, 1);
    }
    return false;
}

void warn_of_invalid_patterns(const struct pattern_list *list) {
    for (size_t i = 0; MB_CUR_MAX > 1 && i < list->file_count; i++) {
        const size_t line = first_line(list, &list->files[i], is_invalid);
        if (line > 0) {
            diag("%s:%zu: warning: this pattern is not valid in the locale's encoding; convert the "
                 "file with iconv, or name its encoding and the text's with --encoding",
                 list->files[i].name, line);
        }
    }
}

static bool is_empty(struct bytes pattern) {
    return pattern.length == 0;
}

static bool ends_in_blank(struct bytes pattern) {
    return pattern.length > 0 &&
           (pattern.data[pattern.length - 1] == ' ' || pattern.data[pattern.length - 1] == '\t');
}

void hint_at_stray_blanks(const struct pattern_list *list, bool skips_blank_lines) {
    for (size_t i = 0; i < list->file_count && hints_are_shown(); i++) {
        const struct pattern_file *file = &list->files[i];
        size_t line;
        if (!skips_blank_lines && (line = first_line(list, file, is_empty)) > 0) {
            hint("%s:%zu: this blank line is an empty pattern, which is in every line", file->name,
                 line);
        }
        if ((line = first_line(list, file, ends_in_blank)) > 0) {
            hint("%s:%zu: the white space at the end of this line is part of its pattern",
                 file->name, line);
        }
    }
}

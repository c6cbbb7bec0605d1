#include "cli/kgrep/patterns/patterns.h"

#include "base/alloc.h"
#include "cli/kgrep/patterns/list_file.h"
#include "cli/named_file.h"
#include "match/lines.h"

void pattern_sources_add(struct pattern_sources *sources, enum pattern_place place,
                         const char *value) {
    APPEND(sources->items, sources->count, sources->capacity,
           (struct pattern_source){place, value});
}

void pattern_list_load(struct pattern_list *list, const struct pattern_sources *sources,
                       const struct unwrap_options *options) {
    size_t capacity = 1;
    *list = (struct pattern_list){.items = xmalloc(capacity, sizeof *list->items),
                                  .files = xmalloc(sources->count, sizeof *list->files)};
    for (size_t i = 0; i < sources->count; i++) {
        const struct pattern_source *source = &sources->items[i];
        const size_t start = list->lines.length;
        if (source->place == PATTERNS_IN_FILE) {
            list_file_read(&list->lines, source->value, options);
        } else {
            buffer_append_text(&list->lines, source->value);
            buffer_append_byte(&list->lines, '\n');
        }

        const size_t first = list->count;
        const bool is_one = source->place == PATTERNS_IN_TEXT && sources->keeps_newlines;
        for (size_t at = start, end; at < list->lines.length; at = end) {
            end = is_one ? list->lines.length : line_end(buffer_bytes(&list->lines), at, '\n');
            APPEND(list->items, list->count, capacity, (struct bytes){NULL, end - at - 1});
        }
        if (source->place == PATTERNS_IN_FILE) {
            list->files[list->file_count++] =
                (struct pattern_file){named_file_name(source->value), {first, list->count}};
        }
    }

    for (size_t i = 0, at = 0; i < list->count; at += list->items[i++].length + 1) {
        list->items[i].data = list->lines.data + at;
    }
}

struct bytes *pattern_list_without_blanks(const struct pattern_list *list, size_t *count) {
    struct bytes *kept = xmalloc(list->count, sizeof *kept);
    *count = 0;
    for (size_t i = 0, file = 0; i < list->count; i++) {
        while (file < list->file_count && list->files[file].items.end <= i) {
            file++;
        }
        if (list->items[i].length > 0 || file == list->file_count ||
            list->files[file].items.start > i) {
            kept[(*count)++] = list->items[i];
        }
    }
    return kept;
}

void pattern_list_free(struct pattern_list *list) {
    buffer_free(&list->lines);
    free(list->items);
    free(list->files);
    *list = (struct pattern_list){0};
}

#include "cli/kgrep/patterns/patterns.h"

#include "base/alloc.h"
#include "cli/kgrep/patterns/list_file.h"
#include "cli/named_file.h"

void pattern_sources_add(struct pattern_sources *sources, enum pattern_place place,
                         const char *value) {
    APPEND(sources->items, sources->count, sources->capacity,
           (struct pattern_source){place, value});
}

static size_t count_lines(struct bytes lines) {
    size_t count = 0;
    for (; lines.length > 0; take_until(&lines, '\n')) {
        count++;
    }
    return count;
}

void pattern_list_load(struct pattern_list *list, const struct pattern_sources *sources,
                       const struct unwrap_options *options) {
    *list = (struct pattern_list){.files = xmalloc(sources->count, sizeof *list->files)};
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
        if (list->lines.length > start) {
            list->count +=
                count_lines(bytes_slice(buffer_bytes(&list->lines), start, list->lines.length));
        }
        if (source->place == PATTERNS_IN_FILE) {
            list->files[list->file_count++] =
                (struct pattern_file){named_file_name(source->value), {first, list->count}};
        }
    }

    list->items = xmalloc(list->count, sizeof *list->items);
    struct bytes rest = buffer_bytes(&list->lines);
    for (size_t i = 0; i < list->count; i++) {
        list->items[i] = take_until(&rest, '\n');
    }
}

void pattern_list_free(struct pattern_list *list) {
    buffer_free(&list->lines);
    free(list->items);
    free(list->files);
    *list = (struct pattern_list){0};
}

#include "output/replaced_line.h"

#include "base/alloc.h"

void append_replaced(struct buffer *out, const struct line *line, struct match_list *places) {
    size_t at = 0;
    for (size_t i = 0; i < line->match_count; i++) {
        buffer_append(out, bytes_slice(line->text, at, line->matches[i].start));
        const size_t start = out->length;
        buffer_append(out, replacement_of(line, i));
        if (places) {
            APPEND(places->spans, places->count, places->capacity,
                   (struct span){start, out->length});
        }
        at = line->matches[i].end;
    }
    buffer_append(
        out, bytes_slice(line->text, at, max_size(at, line->text.length - line->unterminated)));
}

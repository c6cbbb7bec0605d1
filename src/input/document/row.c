#include "input/document/row.h"

void row_add_cells(struct row *row, struct extraction *extraction, uint64_t column,
                   struct bytes text, uint64_t count) {
    uint64_t size;
    if (text.length == 0 || count == 0) {
        return;
    }
    const uint64_t gap = column > row->tabs ? column - row->tabs : row->text.length > 0;
    if (__builtin_mul_overflow(count, text.length + 1, &size) ||
        __builtin_add_overflow(size, gap, &size) ||
        __builtin_add_overflow(size, row->text.length, &size)) {
        size = UINT64_MAX;
    }
    if (!extraction_may_hold(extraction, size)) {
        return;
    }
    for (size_t tabs = (size_t)gap; count > 0; count--, tabs = 1) {
        uint8_t *cell =
            (uint8_t *)memset(buffer_reserve(&row->text, tabs + text.length), '\t', tabs) + tabs;
        for (size_t i = 0; i < text.length; i++) {
            cell[i] = text.data[i] == '\t' ? ' ' : text.data[i];
        }
        row->text.length += tabs + text.length;
        row->tabs += tabs;
    }
}

void row_end(struct row *row, struct extraction *extraction, uint64_t number, uint64_t count) {
    if (row->text.length > 0) {
        const uint64_t gap = number > row->lines_before ? number - row->lines_before : 0;
        extraction_add_lines(extraction, bytes_of(""), gap);
        extraction_add_lines(extraction, buffer_bytes(&row->text), count);
        row->lines_before += gap + count;
    }
    row->text.length = 0;
    row->tabs = 0;
}

void append_iso_date(struct buffer *out, struct bytes date) {
    append_as_read(out, take_until(&date, 'T'));
    if (date.length > 0 && !starts_with(date, "00:00:00")) {
        buffer_append_byte(out, ' ');
        append_as_read(out, date);
    }
}

void add_sheet_margin(struct extraction *extraction, enum aside aside, struct bytes line) {
    line = trimmed(line);
    for (size_t i = starts_with(line, "Page") ? strlen("Page") : 0; i < line.length; i++) {
        if (!strchr(" ,/()", line.data[i])) {
            extraction_add_aside(extraction, aside, line);
            return;
        }
    }
}

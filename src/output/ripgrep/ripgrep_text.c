#include "output/ripgrep/ripgrep_text.h"

#include "base/graphemes.h"

#include <ctype.h>

struct span ripgrep_text_body(const struct style *style, struct bytes text, struct span line) {
    if (line.end > line.start && text.data[line.end - 1] == style->eol) {
        line.end--;
        line.end -=
            style->line_end.length == 2 && line.end > line.start && text.data[line.end - 1] == '\r';
    }
    return line;
}

struct span ripgrep_text_trimmed(const struct style *style, struct bytes text, struct span line) {
    while (style->trims && line.start < line.end && isspace(text.data[line.start]) &&
           !memchr(style->line_end.data, text.data[line.start], style->line_end.length)) {
        line.start++;
    }
    return line;
}

static void append(const struct fields *fields, struct bytes text, size_t start, size_t end) {
    buffer_append(fields_buffer(fields), bytes_slice(text, start, end));
}

/* After a match, a highlighted line takes up its own colour without a separate reset. */
static void end_match(struct fields *fields, bool is_highlighted) {
    const struct colors *colors = &fields->format->colors;
    if (is_highlighted && has_color(colors, COLOR_SELECTED_MATCH)) {
        fields_start_color(fields, COLOR_SELECTED_LINE);
        fields->escape_bytes -= 2 * colors->end.length;
    } else {
        fields_end_color(fields, COLOR_SELECTED_MATCH);
    }
}

/* Matches that touch are coloured as one. */
static void paint(struct fields *fields, const struct shown_text *shown, struct span body) {
    const bool is_highlighted = shown->selected && shown->match_count > 0 &&
                                has_color(&fields->format->colors, COLOR_SELECTED_LINE);
    if (is_highlighted) {
        fields_start_color(fields, COLOR_SELECTED_LINE);
    }
    size_t at = body.start;
    for (size_t i = 0; i < shown->match_count && shown->matches[i].start < body.end; i++) {
        const size_t start = max_size(shown->matches[i].start, at);
        while (i + 1 < shown->match_count && shown->matches[i + 1].start == shown->matches[i].end) {
            i++;
        }
        const size_t end = min_size(shown->matches[i].end, body.end);
        if (start < end) {
            append(fields, shown->text, at, start);
            fields_start_color(fields, COLOR_SELECTED_MATCH);
            append(fields, shown->text, start, end);
            end_match(fields, is_highlighted);
            at = end;
        }
    }
    append(fields, shown->text, at, body.end);
    if (is_highlighted) {
        fields_end_color(fields, COLOR_SELECTED_LINE);
    }
}

static void append_preview(struct fields *fields, const struct shown_text *shown) {
    const struct style *style = &fields->format->style;
    const struct span part = shown->part;
    const size_t end = part.start + graphemes_length(bytes_slice(shown->text, part.start, part.end),
                                                     style->max_columns);
    paint(fields, shown, ripgrep_text_body(style, shown->text, (struct span){part.start, end}));
    size_t more = 0;
    for (size_t i = 0; i < shown->match_count && shown->matches[i].start < part.end; i++) {
        more += shown->matches[i].start >= end;
    }
    if (shown->match_count == 0) {
        buffer_append_text(fields_buffer(fields), " [... omitted end of long line]");
    } else {
        buffer_printf(fields_buffer(fields), " [... %zu more match%s]", more,
                      more == 1 ? "" : "es");
    }
}

/* Returns whether the part is too long from `start` on, and has been dealt with. */
static bool append_if_long(struct fields *fields, const struct shown_text *shown, size_t start) {
    const struct style *style = &fields->format->style;
    if (style->max_columns == 0 || shown->part.end - start <= style->max_columns) {
        return false;
    }
    if (style->previews) {
        append_preview(fields, shown);
    } else if (shown->original_count > 0 && !style->only_matching) {
        buffer_printf(fields_buffer(fields), "[Omitted long line with %zu matches]",
                      shown->original_count);
    } else {
        buffer_printf(fields_buffer(fields), "[Omitted long %s line]",
                      shown->selected ? "matching" : "context");
    }
    return true;
}

void ripgrep_text_append(struct fields *fields, struct shown_text shown, bool keeps_terminator) {
    const struct style *style = &fields->format->style;
    const size_t untrimmed = shown.part.start;
    shown.part = ripgrep_text_trimmed(style, shown.text, shown.part);
    const struct span body = ripgrep_text_body(style, shown.text, shown.part);
    if (append_if_long(fields, &shown, shown.counts_indent ? untrimmed : shown.part.start)) {
        buffer_append(fields_buffer(fields), style->line_end);
    } else if (keeps_terminator) {
        append(fields, shown.text, shown.part.start, shown.part.end);
        buffer_append(fields_buffer(fields),
                      first_bytes(style->line_end, body.end < shown.part.end ? 0 : 2));
    } else {
        paint(fields, &shown, body);
        buffer_append(fields_buffer(fields), style->line_end);
    }
}

void ripgrep_text_append_piece(struct fields *fields, struct shown_text shown) {
    if (!append_if_long(fields, &shown, shown.part.start)) {
        fields_start_color(fields, COLOR_SELECTED_MATCH);
        append(fields, shown.text, shown.part.start, shown.part.end);
        fields_end_color(fields, COLOR_SELECTED_MATCH);
    }
    buffer_append(fields_buffer(fields), fields->format->style.line_end);
}

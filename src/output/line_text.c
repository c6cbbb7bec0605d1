#include "output/line_text.h"

#include "base/escape.h"
#include "output/excerpt.h"

#include <ctype.h>

#define ELLIPSIS "\xe2\x80\xa6"

/* On a terminal, further excerpts of one line would only scroll the other results away. */
enum { MOST_EXCERPTS_ON_TERMINAL = 20 };

void line_text_append_plain(const struct fields *fields, struct bytes text) {
    if (fields->format->style.escapes_text) {
        append_escaped_text(fields_buffer(fields), text);
    } else {
        file_output_write(fields->output, text);
    }
}

static void append_in_role(const struct fields *fields, enum color_role role, struct bytes text) {
    color_start(fields_buffer(fields), &fields->format->colors, role);
    line_text_append_plain(fields, text);
    color_end(fields_buffer(fields), &fields->format->colors, role);
}

void line_text_append_match(const struct fields *fields, struct bytes match) {
    append_in_role(fields, match_role(fields->format), match);
}

/* A line being printed part by part. */
struct painter {
    const struct fields *fields;
    const struct line *line;
    enum color_role line_role;
    size_t next_match; /* the first that may reach into the next part */
};

/* Returns where it stopped, which is after the part's last match. */
static size_t paint_matches(struct painter *painter, struct span part) {
    const struct fields *fields = painter->fields;
    const struct styled_format *format = fields->format;
    const struct line *line = painter->line;
    size_t at = part.start;
    for (;
         painter->next_match < line->match_count && has_color(&format->colors, match_role(format));
         painter->next_match++) {
        const struct span whole = line->matches[painter->next_match];
        const struct span match = {max_size(whole.start, at), min_size(whole.end, part.end)};
        if (match.end > match.start) {
            color_start(fields_buffer(fields), &format->colors, painter->line_role);
            line_text_append_plain(fields, bytes_slice(line->text, at, match.start));
            line_text_append_match(fields, bytes_slice(line->text, match.start, match.end));
            file_output_commit(fields->output);
            at = match.end;
        }
        if (whole.end > part.end) {
            break;
        }
    }
    return at;
}

/* Returns where it stopped. */
static size_t paint_rest(const struct painter *painter, size_t at, size_t end) {
    if (at < end) {
        append_in_role(painter->fields, painter->line_role,
                       bytes_slice(painter->line->text, at, end));
    }
    return max_size(at, end);
}

static void paint_excerpts(struct painter *painter, struct bytes visible, size_t indent) {
    const struct line *line = painter->line;
    const struct style *style = &painter->fields->format->style;
    struct buffer *out = fields_buffer(painter->fields);
    struct excerpts excerpts = excerpts_of(visible, line->matches, line->match_count,
                                           style->max_columns, style->escapes_text);
    const size_t most = style->terminal ? MOST_EXCERPTS_ON_TERMINAL : SIZE_MAX;
    size_t at = excerpts.done = indent;
    struct span excerpt;
    for (size_t count = 0; count < most && excerpts_next(&excerpts, &excerpt); count++) {
        buffer_append_text(out, excerpt.start > at ? ELLIPSIS : "");
        at = paint_rest(painter, paint_matches(painter, excerpt), excerpt.end);
    }
    buffer_append_text(out, at < visible.length ? ELLIPSIS : "");
    size_t left_out = 0;
    for (size_t i = excerpts.next_match; i < line->match_count; i++) {
        left_out += line->matches[i].end > at;
    }
    if (left_out > 0) {
        buffer_printf(out, " [%zu more match%s]", left_out, left_out > 1 ? "es" : "");
    }
}

void line_text_append(const struct fields *fields, const struct line *line, bool selected) {
    const struct style *style = &fields->format->style;
    const bool as_selected = selected != (style->invert && fields->format->colors.reverse);
    struct painter painter = {fields, line, as_selected ? COLOR_SELECTED_LINE : COLOR_CONTEXT_LINE,
                              0};
    const struct bytes text = line->text;
    struct bytes visible = {text.data, text.length - 1};
    visible.length -= visible.length > 0 && text.data[visible.length - 1] == '\r';

    size_t indent = 0;
    while (style->trims && indent < visible.length && isspace(text.data[indent])) {
        indent++;
    }
    size_t at = visible.length;
    if (style->max_columns > 0 &&
        is_wider_than(visible, max_size(style->max_columns, style->whole_columns),
                      style->escapes_text)) {
        paint_excerpts(&painter, visible, indent);
    } else {
        at = paint_rest(&painter, paint_matches(&painter, (struct span){indent, text.length}), at);
    }
    buffer_append(fields_buffer(fields), bytes_slice(text, at, text.length));
}

#include "output/fields.h"

#include "base/alloc.h"
#include "base/clock.h"
#include "base/escape.h"

void fields_begin_text(struct sink *sink, const struct text_info *info) {
    struct fields *fields = (struct fields *)sink;
    const enum name_policy names = fields->format->style.names;
    fields->name = info->name;
    fields->shows_name = names == NAMES_WHEN_SEVERAL ? info->among_several : names == NAMES_ALWAYS;
    fields->owes_heading = fields->format->style.heading && fields->shows_name;
    fields->label.length = fields->link_path.length = 0;
    fields->escape_bytes = 0;
    fields->start_time = fields->format->style.totals ? clock_seconds() : 0;
}

static void end_in_silence(struct sink *sink, const struct text_result *result) {
    (void)sink;
    (void)result;
}

void fields_destroy(struct sink *sink) {
    buffer_free(&((struct fields *)sink)->label);
    buffer_free(&((struct fields *)sink)->link_path);
    free(sink);
}

static struct sink *new_sink(struct output_format *base, struct file_output *output) {
    struct styled_format *format = (struct styled_format *)base;
    struct fields *fields = xcalloc(1, format->sink_size);
    *fields = (struct fields){.base = format->calls, .format = format, .output = output};
    return &fields->base;
}

void styled_format_finish(struct output_format *format, struct buffer *summary) {
    struct styled_format *styled = (struct styled_format *)format;
    totals_finish(&styled->totals, styled->style.totals, summary);
    colors_free(&styled->colors);
    free(styled);
}

struct styled_format *styled_format_new(size_t size, const struct style *style,
                                        enum sink_detail detail, struct sink calls) {
    calls.text_begin = calls.text_begin ? calls.text_begin : fields_begin_text;
    calls.text_end = calls.text_end ? calls.text_end : end_in_silence;
    calls.destroy = calls.destroy ? calls.destroy : fields_destroy;
    struct styled_format *format = xcalloc(1, size);
    format->base = (struct output_format){{.detail = detail}, new_sink, styled_format_finish};
    format->calls = calls;
    format->sink_size = sizeof(struct fields);
    format->style = *style;
    if (style->color) {
        format->colors = (style->as_ripgrep ? colors_as_ripgrep : colors_as_grep)(&style->palette);
    }
    totals_start(&format->totals);
    return format;
}

static void make_label(struct fields *fields) {
    const struct style *style = &fields->format->style;
    struct buffer *label = &fields->label;
    append_escaped(label, fields->name, style->terminal && !style->as_ripgrep);
    for (size_t i = 0; style->path_separator != '/' && i < label->length; i++) {
        label->data[i] = label->data[i] == '/' ? style->path_separator : label->data[i];
    }
    if (style->color && style->hyperlinks.format) {
        append_hyperlink_path(&fields->link_path, fields->name);
    }
}

/* Returns whether there is a link, which must then be ended. */
static bool start_link(struct fields *fields, uint64_t line, uint64_t column) {
    if (fields->label.length == 0) {
        make_label(fields);
    }
    if (fields->link_path.length == 0) {
        return false;
    }
    struct buffer *out = fields_buffer(fields);
    const size_t before = out->length;
    append_hyperlink(out, &fields->format->style.hyperlinks, buffer_bytes(&fields->link_path), line,
                     column);
    fields->escape_bytes += out->length - before + strlen(HYPERLINK_END);
    return true;
}

static void append_name(struct fields *fields) {
    fields_start_color(fields, COLOR_NAME);
    buffer_append(fields_buffer(fields), buffer_bytes(&fields->label));
    fields_end_color(fields, COLOR_NAME);
}

void fields_append_label(struct fields *fields) {
    const bool is_linked = start_link(fields, 1, 1);
    append_name(fields);
    if (is_linked) {
        buffer_append_text(fields_buffer(fields), HYPERLINK_END);
    }
}

static struct bytes after_name(const struct style *style, struct bytes usual) {
    return style->null_after_name ? (struct bytes){(const uint8_t *)"", 1} : usual;
}

void fields_append_name_line(struct fields *fields) {
    const struct style *style = &fields->format->style;
    fields_append_label(fields);
    buffer_append(fields_buffer(fields), after_name(style, style->line_end));
}

void fields_append_mark(const struct fields *fields, struct bytes mark) {
    const struct colors *colors = &fields->format->colors;
    if (mark.length == 1 && (!has_color(colors, COLOR_SEPARATOR) || mark.data[0] == '\0')) {
        buffer_append_byte(fields_buffer(fields), mark.data[0]);
    } else {
        color_append(fields_buffer(fields), colors, COLOR_SEPARATOR, mark);
    }
}

void fields_append_name(struct fields *fields) {
    fields_append_label(fields);
    fields_append_mark(fields, after_name(&fields->format->style, bytes_of(":")));
}

/* The mark after a field is `owed` until the next one, since a link ends before the last mark. */
static inline void append_number(struct fields *fields, enum color_role role, uint64_t number,
                                 struct bytes mark, struct bytes *owed) {
    if (owed->length > 0) {
        fields_append_mark(fields, *owed);
    }
    fields_start_color(fields, role);
    buffer_append_number(fields_buffer(fields), number, fields->number_width);
    fields_end_color(fields, role);
    *owed = mark;
}

void fields_append_head(struct fields *fields, bool selected, struct position position) {
    const struct style *style = &fields->format->style;
    const struct bytes mark = selected ? style->selected_mark : style->context_mark;
    const bool has_name = fields->shows_name && !style->heading;
    const bool is_linked =
        (has_name || (fields->link_path.length > 0 && hyperlinks_have_lines(&style->hyperlinks))) &&
        start_link(fields, style->line_number ? position.line : 1,
                   position.column == NO_COLUMN ? 1 : position.column + 1);
    struct bytes owed = {0};
    if (has_name) {
        append_name(fields);
        owed = after_name(style, mark);
    }
    if (style->line_number) {
        append_number(fields, COLOR_LINE_NUMBER, position.line, mark, &owed);
    }
    if (style->column && position.column != NO_COLUMN) {
        append_number(fields, COLOR_COLUMN, position.column + 1, mark, &owed);
    }
    if (style->byte_offset) {
        append_number(fields, COLOR_BYTE_OFFSET, position.offset, mark, &owed);
    }
    if (is_linked) {
        buffer_append_text(fields_buffer(fields), HYPERLINK_END);
    }
    if (owed.length > 0) {
        fields_append_mark(fields, owed);
    }
}

void fields_count_text(const struct fields *fields, const struct text_result *result,
                       uint64_t printed) {
    if (fields->format->style.totals != TOTALS_NONE) {
        struct text_totals own = text_totals_of(result, fields->start_time);
        own.matches = result->matches;
        own.bytes_printed = printed;
        totals_add(&fields->format->totals, &own);
    }
}

/* The name, numbers and marks that stand before a line or a count, in their colours. */
#pragma once

#include "base/decimal.h"
#include "output/colors.h"
#include "output/style.h"
#include "search/sink.h"

/* A format that prints such fields. One that needs more embeds it as its first member. */
struct styled_format {
    struct output_format base;
    struct sink calls; /* what each of its sinks starts as */
    size_t sink_size;
    struct style style;
    struct colors colors; /* all zeros without colour */
};

/* Zeroed but for this structure, whose sinks are struct fields. text_begin, text_end and destroy
 * may be left out of the calls. */
struct styled_format *styled_format_new(size_t size, const struct style *style,
                                        enum sink_detail detail, struct sink calls);

/* A sink of such a format. One that needs more embeds it as its first member. */
struct fields {
    struct sink base;
    const struct styled_format *format;
    struct file_output *output;

    const char *name;
    bool shows_name;
    struct buffer label; /* the name as it is printed; made when first needed */
};

void fields_begin_text(struct sink *sink, const struct text_info *info);
void fields_destroy(struct sink *sink);

static inline struct buffer *fields_buffer(const struct fields *fields) {
    return &fields->output->pending.text;
}

/* The text's name and a newline, or a NUL in its place under -Z. */
void fields_append_name_line(struct fields *fields);

/* The name and then the mark, or a NUL in its place under -Z. */
void fields_append_name(struct fields *fields, uint8_t mark);

static inline void fields_append_mark(const struct fields *fields, uint8_t mark) {
    if (fields->format->style.color) {
        color_append(fields_buffer(fields), &fields->format->colors, COLOR_SEPARATOR,
                     (struct bytes){&mark, 1});
    } else {
        buffer_append_byte(fields_buffer(fields), mark);
    }
}

/* A number, padded to `width`, and then the mark. */
static inline void fields_append_number(const struct fields *fields, enum color_role role,
                                        uint64_t number, size_t width, uint8_t mark) {
    const struct colors *colors = &fields->format->colors;
    struct buffer *out = fields_buffer(fields);
    if (has_color(colors, role)) {
        color_start(out, colors, role);
        buffer_append_number(out, number, width);
        color_end(out, colors, role);
    } else {
        buffer_append_number(out, number, width);
    }
    fields_append_mark(fields, mark);
}

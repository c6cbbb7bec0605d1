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
    struct totals totals;
};

/* Zeroed but for this structure, whose sinks are struct fields. text_begin, text_end and destroy
 * may be left out of the calls. */
struct styled_format *styled_format_new(size_t size, const struct style *style,
                                        enum sink_detail detail, struct sink calls);

/* For a format with a `finish` of its own. */
void styled_format_finish(struct output_format *format, struct buffer *summary);

/* A sink of such a format. One that needs more embeds it as its first member. */
struct fields {
    struct sink base;
    struct styled_format *format;
    struct file_output *output;

    const char *name;
    bool shows_name;
    bool owes_heading;
    size_t number_width;
    struct buffer label;     /* the name as it is printed; made when first needed */
    struct buffer link_path; /* made with it; empty if there is to be no link */

    /* For the totals. */
    double start_time;
    uint64_t escape_bytes; /* of colours and links, which do not count as printed */
};

void fields_begin_text(struct sink *sink, const struct text_info *info);
void fields_destroy(struct sink *sink);

static inline struct buffer *fields_buffer(const struct fields *fields) {
    return &fields->output->pending.text;
}

#define NO_COLUMN UINT64_MAX

/* Where a line or a match is. Its column counts from 0 here, and from 1 in print. */
struct position {
    uint64_t line;
    uint64_t column;
    uint64_t offset;
};

static inline void fields_start_color(struct fields *fields, enum color_role role) {
    const struct colors *colors = &fields->format->colors;
    if (has_color(colors, role)) {
        color_start(fields_buffer(fields), colors, role);
        fields->escape_bytes += colors->start[role].length + colors->end.length;
    }
}

static inline void fields_end_color(const struct fields *fields, enum color_role role) {
    color_end(fields_buffer(fields), &fields->format->colors, role);
}

/* The text's name alone. */
void fields_append_label(struct fields *fields);

/* The name and a line's end, or a NUL in its place under -Z. */
void fields_append_name_line(struct fields *fields);

/* The name and a colon, or a NUL in its place under -Z. */
void fields_append_name(struct fields *fields);

void fields_append_mark(const struct fields *fields, struct bytes mark);

static inline void fields_append_heading(struct fields *fields) {
    if (fields->owes_heading) {
        fields->owes_heading = false;
        fields_append_name_line(fields);
    }
}

/* Everything that the style puts before a line's text. */
void fields_append_head(struct fields *fields, bool selected, struct position position);

/* Adds the text to the format's totals, if it has any. */
void fields_count_text(const struct fields *fields, const struct text_result *result,
                       uint64_t printed);

#include "output/fields.h"

#include "base/alloc.h"
#include "base/escape.h"

void fields_begin_text(struct sink *sink, const struct text_info *info) {
    struct fields *fields = (struct fields *)sink;
    const enum name_policy names = fields->format->style.names;
    fields->name = info->name;
    fields->shows_name = names == NAMES_WHEN_SEVERAL ? info->among_several : names == NAMES_ALWAYS;
    fields->label.length = 0;
}

static void end_in_silence(struct sink *sink, const struct text_result *result) {
    (void)sink;
    (void)result;
}

void fields_destroy(struct sink *sink) {
    buffer_free(&((struct fields *)sink)->label);
    free(sink);
}

static struct sink *new_sink(struct output_format *base, struct file_output *output) {
    const struct styled_format *format = (struct styled_format *)base;
    struct fields *fields = xcalloc(1, format->sink_size);
    *fields = (struct fields){.base = format->calls, .format = format, .output = output};
    return &fields->base;
}

static void finish(struct output_format *format, struct buffer *summary) {
    (void)summary;
    free(format);
}

struct styled_format *styled_format_new(size_t size, const struct style *style,
                                        enum sink_detail detail, struct sink calls) {
    calls.text_begin = calls.text_begin ? calls.text_begin : fields_begin_text;
    calls.text_end = calls.text_end ? calls.text_end : end_in_silence;
    calls.destroy = calls.destroy ? calls.destroy : fields_destroy;
    struct styled_format *format = xcalloc(1, size);
    format->base = (struct output_format){{.detail = detail}, new_sink, finish};
    format->calls = calls;
    format->sink_size = sizeof(struct fields);
    format->style = *style;
    format->colors = style->color ? colors_from_environment() : (struct colors){0};
    return format;
}

static void append_label(struct fields *fields) {
    const struct styled_format *format = fields->format;
    if (fields->label.length == 0) {
        color_start(&fields->label, &format->colors, COLOR_NAME);
        append_escaped(&fields->label, fields->name, format->style.terminal);
        color_end(&fields->label, &format->colors, COLOR_NAME);
    }
    buffer_append(fields_buffer(fields), buffer_bytes(&fields->label));
}

void fields_append_name_line(struct fields *fields) {
    append_label(fields);
    buffer_append_byte(fields_buffer(fields), fields->format->style.null_after_name ? '\0' : '\n');
    file_output_commit(fields->output);
}

void fields_append_name(struct fields *fields, uint8_t mark) {
    append_label(fields);
    if (fields->format->style.null_after_name) {
        buffer_append_byte(fields_buffer(fields), '\0');
    } else {
        fields_append_mark(fields, mark);
    }
}

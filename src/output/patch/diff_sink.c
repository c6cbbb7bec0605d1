/* The replacements as a unified diff. A file's hunks are held until its end, which may show that it
 * must be left out.
 *
 * Threads: a sink uses the format's names only when its file has the turn. */
#include "base/alloc.h"
#include "base/escape.h"
#include "match/lines.h"
#include "output/fields.h"
#include "output/formats.h"
#include "output/patch/hunks.h"
#include "output/patch/patch_names.h"
#include "output/replaced_line.h"

struct diff_format {
    struct styled_format base;
    struct patch_names *names;
};

struct diff_sink {
    struct fields fields;
    struct text_info info;
    struct hunks hunks;
    struct buffer old_lines;
    struct buffer new_lines;
};

static void text_begin(struct sink *base, const struct text_info *info) {
    struct diff_sink *sink = (struct diff_sink *)base;
    sink->info = *info;
    sink->hunks.context = sink->fields.format->style.diff_context;
    hunks_clear(&sink->hunks);
}

static void add_line(struct sink *base, const struct line *line) {
    struct diff_sink *sink = (struct diff_sink *)base;
    sink->old_lines.length = sink->new_lines.length = 0;
    if (line->number == 1) {
        buffer_append(&sink->old_lines, sink->info.mark);
        buffer_append(&sink->new_lines, sink->info.mark);
    }
    buffer_append(&sink->old_lines,
                  bytes_slice(line->text, 0, line->text.length - line->unterminated));
    append_replaced(&sink->new_lines, line, NULL);
    hunks_add(&sink->hunks, line->number, buffer_bytes(&sink->old_lines),
              buffer_bytes(&sink->new_lines));
}

static void group_break(struct sink *base) {
    hunks_break(&((struct diff_sink *)base)->hunks);
}

/* The text's result tells of it too. */
static void binary_match(struct sink *base) {
    (void)base;
}

/* In git's colours. A header is told apart, since its lines start as changes do. */
static void print_lines(const struct fields *fields, struct bytes text, bool is_header) {
    const struct style *style = &fields->format->style;
    if (!style->color && !style->escapes_text) {
        file_output_write(fields->output, text);
        return;
    }
    struct buffer *out = fields_buffer(fields);
    for (size_t at = 0, end; at < text.length; at = end) {
        end = line_end(text, at, '\n');
        const uint8_t sign = text.data[at];
        const char *color = !style->color ? NULL
                            : is_header   ? "1"
                            : sign == '-' ? "31"
                            : sign == '+' ? "32"
                            : sign == '@' ? "36"
                                          : NULL;
        const size_t stop = end - 1 - (text.data[end - 2] == '\r');
        if (color) {
            buffer_printf(out, "\033[%sm", color);
        }
        (style->escapes_text ? append_escaped_text : buffer_append)(out,
                                                                    bytes_slice(text, at, stop));
        buffer_append_text(out, color ? "\033[m" : "");
        buffer_append(out, bytes_slice(text, stop, end));
        file_output_commit(fields->output);
    }
}

static const char *obstacle_in(const struct diff_sink *sink, const struct text_result *result) {
    static const char *const origins[] = {
        [ORIGIN_STREAM] = "it is not a file that a patch can name",
        [ORIGIN_PACKED] = "it is compressed or in an archive",
        [ORIGIN_TRANSCODED] = "it was converted from another encoding or other line ends",
    };
    return origins[sink->info.origin]                                  ? origins[sink->info.origin]
           : result->binary_offset != NOT_BINARY || result->cut_at_nul ? "it is binary"
           : sink->fields.output->had_error ? "it could not be searched whole"
                                            : NULL;
}

static void text_end(struct sink *base, const struct text_result *result) {
    struct diff_sink *sink = (struct diff_sink *)base;
    struct file_output *output = sink->fields.output;
    hunks_break(&sink->hunks);
    const bool hides_changes = result->selected > 0 && result->binary_offset != NOT_BINARY;
    if (sink->hunks.text.length == 0 && !hides_changes) {
        return;
    }
    struct buffer header = {0};
    const char *obstacle = obstacle_in(sink, result);
    if (!obstacle) {
        file_output_has_turn(output, true);
        obstacle = patch_names_take(((const struct diff_format *)sink->fields.format)->names,
                                    sink->info.name, &header);
    }
    if (obstacle) {
        file_output_report(output, MESSAGE_FAILURE, sink->info.name, "left out of the patch: %s",
                           obstacle);
    } else {
        print_lines(&sink->fields, buffer_bytes(&header), true);
        print_lines(&sink->fields, buffer_bytes(&sink->hunks.text), false);
        file_output_commit(output);
    }
    buffer_free(&header);
}

static void destroy(struct sink *base) {
    struct diff_sink *sink = (struct diff_sink *)base;
    hunks_free(&sink->hunks);
    buffer_free(&sink->old_lines);
    buffer_free(&sink->new_lines);
    fields_destroy(base);
}

static void finish(struct output_format *base, struct buffer *summary) {
    struct diff_format *format = (struct diff_format *)base;
    patch_names_free(format->names);
    free(format->names);
    styled_format_finish(base, summary);
}

struct output_format *diff_format(const struct style *style) {
    const struct sink calls = {text_begin, add_line, add_line, group_break, binary_match,
                               NULL,       text_end, destroy,  false};
    struct styled_format *styled =
        styled_format_new(sizeof(struct diff_format), style, DETAIL_LINES, calls);
    struct diff_format *format = (struct diff_format *)styled;
    styled->sink_size = sizeof(struct diff_sink);
    styled->base.finish = finish;
    styled->base.needs = (struct sink_needs){DETAIL_LINES, MATCHES_ALL, .empty_matches = true,
                                             .line_numbers = true, .passages = true};
    format->names = xmalloc(1, sizeof *format->names);
    patch_names_init(format->names);
    return &styled->base;
}

/* Results as JSON Lines, in ripgrep's format. */
#include "base/alloc.h"
#include "base/clock.h"
#include "base/decimal.h"
#include "base/json.h"
#include "match/which_pattern.h"
#include "output/formats.h"
#include "output/records/record_formats.h"
#include "output/replaced_line.h"
#include "output/totals.h"
#include "search/records/record.h"

struct json_format {
    struct output_format base;
    bool as_ripgrep;
    struct pattern_index *patterns; /* NULL unless they are shown */
    struct totals totals;
};

struct json_sink {
    struct sink base;
    struct json_format *format;
    struct file_output *output;
    struct pattern_namer *namer;

    const char *name;
    double start_time;
    uint64_t printed; /* bytes */
    uint64_t matches;
};

static void open_message(struct buffer *out, const char *type, const char *name) {
    buffer_append_text(out, "{\"type\":\"");
    buffer_append_text(out, type);
    buffer_append_text(out, "\",\"data\":{\"path\":");
    json_append_data(out, bytes_of(name));
}

static void append_field(struct buffer *out, const char *opening, uint64_t number) {
    buffer_append_text(out, opening);
    buffer_append_number(out, number, 0);
}

static void text_begin(struct sink *base, const struct text_info *info) {
    struct json_sink *sink = (struct json_sink *)base;
    sink->name = info->name;
    sink->start_time = clock_seconds();
    sink->printed = sink->matches = 0;
}

/* A text gets its "begin" and "end" messages only if there is something between them. */
static void print_begin_once(struct json_sink *sink) {
    struct buffer *out = &sink->output->pending.text;
    if (sink->printed == 0) {
        const size_t before = out->length;
        open_message(out, "begin", sink->name);
        buffer_append_text(out, "}}\n");
        sink->printed = out->length - before;
    }
}

static void print_line(struct json_sink *sink, const char *type, const struct line *line) {
    print_begin_once(sink);
    struct buffer *out = &sink->output->pending.text;
    const size_t before = out->length;
    open_message(out, type, line->record ? line->record->text_name : sink->name);
    buffer_append_text(out, ",\"lines\":");
    json_append_data(out, bytes_slice(line->text, 0, line->text.length - line->unterminated));
    if (sink->format->base.needs.line_numbers) {
        append_field(out, ",\"line_number\":", line->number);
    } else {
        buffer_append_text(out, ",\"line_number\":null");
    }
    append_field(out, ",\"absolute_offset\":", line->offset);
    buffer_append_text(out, ",\"submatches\":[");
    for (size_t i = 0; i < line->match_count; i++) {
        const struct span match = line->matches[i];
        buffer_append_text(out, i == 0 ? "{\"match\":" : ",{\"match\":");
        json_append_data(out, bytes_slice(line->text, match.start, match.end));
        if (line->replacements) {
            buffer_append_text(out, ",\"replacement\":");
            json_append_data(out, replacement_of(line, i));
        }
        append_field(out, ",\"start\":", match.start);
        append_field(out, ",\"end\":", match.end);
        if (sink->namer) {
            buffer_append_text(out, ",\"pattern\":");
            json_append_data(out, which_pattern(sink->namer, line->text, line->matches, i));
        }
        buffer_append_byte(out, '}');
    }
    buffer_append_byte(out, ']');
    if (line->record) {
        json_append_record(out, line->record);
    }
    buffer_append_text(out, "}}\n");
    sink->printed += out->length - before;
    file_output_commit(sink->output);
}

static void selected_line(struct sink *base, const struct line *line) {
    struct json_sink *sink = (struct json_sink *)base;
    print_line(sink, "match", line);
    sink->matches += line->match_count;
}

static void context_line(struct sink *sink, const struct line *line) {
    print_line((struct json_sink *)sink, "context", line);
}

static void group_break(struct sink *sink) {
    (void)sink;
}

static void binary_match(struct sink *base) {
    struct json_sink *sink = (struct json_sink *)base;
    print_begin_once(sink);
    file_output_report(sink->output, MESSAGE_NOTE, sink->name, "binary file matches");
}

static void text_end(struct sink *base, const struct text_result *result) {
    struct json_sink *sink = (struct json_sink *)base;
    struct text_totals own = text_totals_of(result, sink->start_time);
    own.bytes_printed = sink->printed;
    own.matches = sink->matches;
    totals_add(&sink->format->totals, &own);
    if (sink->printed == 0) {
        return;
    }

    struct buffer *out = &sink->output->pending.text;
    open_message(out, "end", sink->name);
    if (result->binary_offset == NOT_BINARY) {
        buffer_append_text(out, ",\"binary_offset\":null");
    } else {
        append_field(out, ",\"binary_offset\":", result->binary_offset);
    }
    text_totals_append_json(out, &own);
    buffer_append_text(out, "}}\n");
}

static void destroy(struct sink *base) {
    struct json_sink *sink = (struct json_sink *)base;
    pattern_namer_free(sink->namer);
    free(sink);
}

static struct sink *new_sink(struct output_format *format, struct file_output *output) {
    struct json_sink *sink = xmalloc(1, sizeof *sink);
    *sink = (struct json_sink){
        .base = {text_begin, selected_line, context_line, group_break, binary_match, NULL, text_end,
                 destroy, false},
        .format = (struct json_format *)format,
        .output = output,
        .namer = pattern_namer_new(((struct json_format *)format)->patterns),
    };
    return &sink->base;
}

static void finish(struct output_format *base, struct buffer *summary) {
    struct json_format *format = (struct json_format *)base;
    totals_finish(&format->totals, format->as_ripgrep ? TOTALS_AS_SORTED_JSON : TOTALS_AS_JSON,
                  summary);
    pattern_index_free(format->patterns);
    free(format);
}

struct output_format *json_format(const struct style *style) {
    struct json_format *format = xcalloc(1, sizeof *format);
    const struct sink_needs needs = {.detail = DETAIL_LINES,
                                     .matches = MATCHES_ALL,
                                     .empty_matches = true,
                                     .line_numbers = style->line_number || !style->as_ripgrep,
                                     .takes_binary = style->as_ripgrep,
                                     .passages = true};
    format->base = (struct output_format){needs, new_sink, finish};
    format->patterns = style->show_pattern ? pattern_index_new(style->query) : NULL;
    format->as_ripgrep = style->as_ripgrep;
    totals_start(&format->totals);
    return &format->base;
}

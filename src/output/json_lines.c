#include "output/json_lines.h"

#include "base/decimal.h"
#include "base/json.h"

#include <inttypes.h>

static void open_message(struct buffer *out, const char *type, const char *name) {
    buffer_append_text(out, "{\"type\":\"");
    buffer_append_text(out, type);
    buffer_append_text(out, "\",\"data\":{\"path\":");
    json_append_data(out, bytes_of(name));
}

void json_lines_begin(struct buffer *out, const char *name, struct json_tally *tally) {
    if (tally->bytes_printed == 0) {
        const size_t before = out->length;
        open_message(out, "begin", name);
        buffer_append_text(out, "}}\n");
        tally->bytes_printed = out->length - before;
    }
}

static void append_field(struct buffer *out, const char *opening, uint64_t number) {
    buffer_append_text(out, opening);
    buffer_append_number(out, number, 0);
}

void json_lines_line(struct buffer *out, const char *name, const struct line *line,
                     struct json_tally *tally) {
    json_lines_begin(out, name, tally);
    const size_t before = out->length;
    open_message(out, line->selected ? "match" : "context", name);
    buffer_append_text(out, ",\"lines\":");
    json_append_data(out, bytes_slice(line->text, 0, line->text.length - line->unterminated));
    append_field(out, ",\"line_number\":", line->number);
    append_field(out, ",\"absolute_offset\":", line->offset);
    buffer_append_text(out, ",\"submatches\":[");
    for (size_t i = 0; i < line->match_count; i++) {
        const struct span match = line->matches[i];
        buffer_append_text(out, i == 0 ? "{\"match\":" : ",{\"match\":");
        json_append_data(out, bytes_slice(line->text, match.start, match.end));
        append_field(out, ",\"start\":", match.start);
        append_field(out, ",\"end\":", match.end);
        buffer_append_byte(out, '}');
    }
    buffer_append_text(out, "]}}\n");
    tally->bytes_printed += out->length - before;
    tally->matches += line->selected ? line->match_count : 0;
}

static void append_duration(struct buffer *out, double seconds) {
    const uint64_t whole = (uint64_t)seconds;
    buffer_printf(out, "{\"secs\":%" PRIu64 ",\"nanos\":%u,\"human\":\"%.6fs\"}", whole,
                  (unsigned)((seconds - (double)whole) * 1e9), seconds);
}

static void close_with_tally(struct buffer *out, const struct json_tally *tally) {
    buffer_append_text(out, ",\"stats\":{\"elapsed\":");
    append_duration(out, tally->seconds);
    append_field(out, ",\"searches\":", tally->searches);
    append_field(out, ",\"searches_with_match\":", tally->searches_with_match);
    append_field(out, ",\"bytes_searched\":", tally->bytes_searched);
    append_field(out, ",\"bytes_printed\":", tally->bytes_printed);
    append_field(out, ",\"matched_lines\":", tally->matched_lines);
    append_field(out, ",\"matches\":", tally->matches);
    buffer_append_text(out, "}}}\n");
}

void json_lines_end(struct buffer *out, const char *name, uint64_t binary_offset,
                    const struct json_tally *tally) {
    if (tally->bytes_printed == 0) {
        return;
    }
    open_message(out, "end", name);
    if (binary_offset == NOT_BINARY) {
        buffer_append_text(out, ",\"binary_offset\":null");
    } else {
        append_field(out, ",\"binary_offset\":", binary_offset);
    }
    close_with_tally(out, tally);
}

void json_lines_summary(struct buffer *out, const struct json_tally *total, double seconds) {
    buffer_append_text(out, "{\"type\":\"summary\",\"data\":{\"elapsed_total\":");
    append_duration(out, seconds);
    close_with_tally(out, total);
}

void json_tally_add(struct json_tally *total, const struct json_tally *part) {
    total->seconds += part->seconds;
    total->searches += part->searches;
    total->searches_with_match += part->searches_with_match;
    total->bytes_searched += part->bytes_searched;
    total->bytes_printed += part->bytes_printed;
    total->matched_lines += part->matched_lines;
    total->matches += part->matches;
}

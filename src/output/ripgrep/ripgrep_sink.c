/* Lines in ripgrep's format, byte for byte. */
#include "base/alloc.h"
#include "match/lines.h"
#include "output/formats.h"
#include "output/replaced_line.h"
#include "output/ripgrep/ripgrep_text.h"

#include <inttypes.h>

struct ripgrep_format {
    struct styled_format base;
    struct buffer between_files; /* empty if there is nothing */
    struct buffer between_groups;
    bool copies_lines; /* as they are; then there are no totals, and no passages */
};

struct ripgrep_sink {
    struct fields fields;
    bool has_printed; /* of this text */
    uint64_t printed; /* bytes, but for those pending after `counted` */
    size_t counted;

    /* Under --replace, the new text and its replacements. */
    struct buffer replaced;
    struct match_list places;
};

/* What is printed of a line or passage. */
struct subject {
    struct shown_text shown; /* whose part is not yet set */
    uint64_t number;
    uint64_t offset;
};

static const struct ripgrep_format *format_of(const struct ripgrep_sink *sink) {
    return (const struct ripgrep_format *)sink->fields.format;
}

static void text_begin(struct sink *base, const struct text_info *info) {
    struct ripgrep_sink *sink = (struct ripgrep_sink *)base;
    const struct style *style = &sink->fields.format->style;
    fields_begin_text(base, info);
    sink->has_printed = false;
    sink->printed = 0;
    base->takes_runs = !sink->fields.shows_name && !style->line_number && !style->byte_offset &&
                       format_of(sink)->copies_lines;
}

static void start_printing(struct ripgrep_sink *sink) {
    if (!sink->has_printed) {
        sink->has_printed = true;
        file_output_start_group(sink->fields.output, buffer_bytes(&format_of(sink)->between_files));
    }
    sink->counted = fields_buffer(&sink->fields)->length;
}

static void commit(struct ripgrep_sink *sink) {
    sink->printed += fields_buffer(&sink->fields)->length - sink->counted;
    file_output_commit(sink->fields.output);
    sink->counted = fields_buffer(&sink->fields)->length;
}

static void print_text(struct ripgrep_sink *sink, struct position position, struct shown_text shown,
                       bool keeps_terminator) {
    fields_append_head(&sink->fields, shown.selected, position);
    ripgrep_text_append(&sink->fields, shown, keeps_terminator);
    commit(sink);
}

static void print_line(struct ripgrep_sink *sink, const struct subject *subject) {
    const struct styled_format *format = sink->fields.format;
    const struct style *style = &format->style;
    const struct span *matches = subject->shown.matches;
    const size_t count = subject->shown.match_count;
    const bool is_plain = count == 0 || !has_color(&format->colors, COLOR_SELECTED_MATCH);
    struct shown_text shown = subject->shown;
    shown.part = (struct span){0, shown.text.length};
    shown.counts_indent = !is_plain;
    if (count == 0 || !(style->only_matching || style->line_per_match)) {
        print_text(sink,
                   (struct position){subject->number, count > 0 ? matches[0].start : NO_COLUMN,
                                     subject->offset},
                   shown, is_plain);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const struct span match = matches[i];
        shown.part = style->only_matching ? match : shown.part;
        if (!is_plain) {
            shown.matches = &matches[i];
            shown.match_count = 1;
        }
        print_text(sink,
                   (struct position){subject->number, match.start, subject->offset + match.start},
                   shown, is_plain);
    }
}

/* Under -o, the parts of the matches that lie in one line of a passage. */
static void print_pieces(struct ripgrep_sink *sink, const struct subject *subject,
                         struct shown_text shown) {
    const struct style *style = &sink->fields.format->style;
    const struct span body =
        ripgrep_text_trimmed(style, shown.text, ripgrep_text_body(style, shown.text, shown.part));
    for (size_t i = 0; i < shown.match_count && shown.matches[i].start < body.end; i++) {
        const struct span match = shown.matches[i];
        shown.part =
            (struct span){max_size(match.start, body.start), min_size(match.end, body.end)};
        if (shown.part.start < shown.part.end) {
            fields_append_head(
                &sink->fields, true,
                (struct position){subject->number, match.start, subject->offset + match.start});
            ripgrep_text_append_piece(&sink->fields, shown);
            commit(sink);
        }
    }
}

/* Under --vimgrep, a line of a passage for each match that starts in it. */
static void print_for_each(struct ripgrep_sink *sink, const struct subject *subject,
                           struct shown_text shown) {
    const struct style *style = &sink->fields.format->style;
    const struct span line = shown.part;
    const struct span *matches = shown.matches;
    const size_t count = shown.match_count;
    shown.part = ripgrep_text_body(style, shown.text, line);
    for (size_t i = 0; i < count && matches[i].start < line.end; i++) {
        shown.matches = &matches[i];
        shown.match_count = 1;
        if (matches[i].start >= line.start && matches[i].end > line.start) {
            print_text(sink,
                       (struct position){subject->number, matches[i].start - line.start,
                                         subject->offset + line.start},
                       shown, false);
        }
    }
}

static void print_passage(struct ripgrep_sink *sink, struct subject subject) {
    const struct style *style = &sink->fields.format->style;
    struct shown_text shown = subject.shown;
    const uint64_t column = shown.match_count > 0 ? shown.matches[0].start : NO_COLUMN;
    for (size_t at = 0; at < shown.text.length; at = shown.part.end, subject.number++) {
        shown.part = (struct span){at, line_end(shown.text, at, style->eol)};
        while (shown.match_count > 1 && shown.matches[0].start < at && shown.matches[0].end <= at) {
            shown.matches++;
            shown.match_count--;
        }
        if (shown.match_count > 0 && (style->only_matching || style->line_per_match)) {
            (style->only_matching ? print_pieces : print_for_each)(sink, &subject, shown);
        } else {
            print_text(sink, (struct position){subject.number, column, subject.offset + at}, shown,
                       shown.match_count == 0);
        }
    }
}

static void print(struct ripgrep_sink *sink, const struct line *line, bool selected) {
    const struct style *style = &sink->fields.format->style;
    start_printing(sink);
    fields_append_heading(&sink->fields);
    if (format_of(sink)->copies_lines && !line->unterminated) {
        if (!sink->fields.base.takes_runs) {
            fields_append_head(&sink->fields, selected,
                               (struct position){line->number, NO_COLUMN, line->offset});
        }
        file_output_write(sink->fields.output, line->text);
        file_output_commit(sink->fields.output);
        return;
    }
    struct subject subject = {{bytes_slice(line->text, 0, line->text.length - line->unterminated),
                               .matches = line->matches, .match_count = line->match_count,
                               .original_count = line->match_count, .selected = selected},
                              line->number,
                              line->offset};
    if (line->replacements) {
        sink->replaced.length = sink->places.count = 0;
        buffer_reserve(&sink->replaced, 0);
        append_replaced(&sink->replaced, line, &sink->places);
        subject.shown.text = buffer_bytes(&sink->replaced);
        subject.shown.matches = sink->places.spans;
    }
    if (selected && style->query->rules.multiline) {
        print_passage(sink, subject);
        commit(sink);
    } else {
        print_line(sink, &subject);
    }
}

static void selected_line(struct sink *sink, const struct line *line) {
    print((struct ripgrep_sink *)sink, line, true);
}

static void context_line(struct sink *sink, const struct line *line) {
    print((struct ripgrep_sink *)sink, line, false);
}

static void group_break(struct sink *base) {
    struct ripgrep_sink *sink = (struct ripgrep_sink *)base;
    if (sink->has_printed && format_of(sink)->between_groups.length > 0) {
        start_printing(sink);
        buffer_append(fields_buffer(&sink->fields), buffer_bytes(&format_of(sink)->between_groups));
        commit(sink);
    }
}

/* The end of the text tells of it. */
static void binary_match(struct sink *sink) {
    (void)sink;
}

static void print_binary_note(struct ripgrep_sink *sink, const struct text_result *result) {
    struct fields *fields = &sink->fields;
    if (fields->format->style.is_serial && !sink->has_printed) {
        sink->has_printed = true;
        file_output_start_group(fields->output, (struct bytes){0});
    }
    start_printing(sink);
    if (fields->shows_name) {
        fields_append_label(fields);
        buffer_append_text(fields_buffer(fields), ": ");
    }
    buffer_printf(fields_buffer(fields), "%s (found \"\\0\" byte around offset %" PRIu64 ")\n",
                  result->cut_at_nul ? "WARNING: stopped searching binary file after match"
                                     : "binary file matches",
                  result->binary_offset);
    commit(sink);
}

static void text_end(struct sink *base, const struct text_result *result) {
    struct ripgrep_sink *sink = (struct ripgrep_sink *)base;
    if (result->binary_offset != NOT_BINARY && result->selected > 0) {
        print_binary_note(sink, result);
    }
    struct text_result counted = *result;
    counted.matches = sink->fields.format->style.invert ? 0 : result->matches;
    fields_count_text(&sink->fields, &counted, sink->printed - sink->fields.escape_bytes);
}

static void destroy(struct sink *base) {
    struct ripgrep_sink *sink = (struct ripgrep_sink *)base;
    buffer_free(&sink->replaced);
    match_list_free(&sink->places);
    fields_destroy(base);
}

static void finish(struct output_format *base, struct buffer *summary) {
    struct ripgrep_format *format = (struct ripgrep_format *)base;
    /* On one thread ripgrep counts what stands between files. On several it writes its totals as
     * it does one more file. */
    struct text_totals *sum = &format->base.totals.sum;
    if (sum->bytes_printed > 0 && format->base.style.is_serial) {
        sum->bytes_printed += (sum->searches_with_match - (sum->searches_with_match > 0)) *
                              format->between_files.length;
    } else if (sum->bytes_printed > 0) {
        buffer_append(summary, buffer_bytes(&format->between_files));
    }
    buffer_free(&format->between_files);
    buffer_free(&format->between_groups);
    styled_format_finish(base, summary);
}

static void make_separators(struct ripgrep_format *format, const struct style *style) {
    if (style->group_separator.data) {
        buffer_append(&format->between_groups, style->group_separator);
        buffer_append(&format->between_groups, style->line_end);
    }
    if (style->heading || style->group_separator.data) {
        buffer_append(&format->between_files,
                      style->heading ? (struct bytes){0} : style->group_separator);
        buffer_append(&format->between_files, style->is_serial ? style->line_end : bytes_of("\n"));
    }
}

struct output_format *ripgrep_format(const struct style *style) {
    const struct sink calls = {text_begin, selected_line, context_line, group_break, binary_match,
                               NULL,       text_end,      destroy,      false};
    struct styled_format *styled =
        styled_format_new(sizeof(struct ripgrep_format), style, DETAIL_LINES, calls);
    styled->sink_size = sizeof(struct ripgrep_sink);
    styled->base.finish = finish;
    make_separators((struct ripgrep_format *)styled, style);
    const bool shows_matches = style->replaces || style->only_matching || style->line_per_match ||
                               style->totals != TOTALS_NONE ||
                               has_color(&styled->colors, COLOR_SELECTED_MATCH) ||
                               (style->column && style->max_columns > 0);
    styled->base.needs = (struct sink_needs){
        .detail = DETAIL_LINES,
        .matches = shows_matches   ? MATCHES_ALL
                   : style->column ? MATCHES_FIRST
                                   : MATCHES_NONE,
        .empty_matches = true,
        .line_numbers = style->line_number,
        .passages = true,
    };
    ((struct ripgrep_format *)styled)->copies_lines =
        styled->base.needs.matches == MATCHES_NONE && !style->trims && style->max_columns == 0;
    return &styled->base;
}

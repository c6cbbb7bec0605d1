/* Lines in GNU grep's format, or under headings as in ripgrep's. */
#include "base/alloc.h"
#include "match/lines.h"
#include "match/which_pattern.h"
#include "output/formats.h"
#include "output/line_text.h"
#include "output/replaced_line.h"

struct line_format {
    struct styled_format base;
    struct buffer separator;        /* the line between groups; empty if there is none */
    struct pattern_index *patterns; /* NULL unless they are shown */
};

struct line_sink {
    struct fields fields;
    struct pattern_namer *namer; /* NULL unless patterns are shown */
    struct buffer long_match;
    bool adds_only_numbers; /* to lines that are copied as they are */

    /* Under --replace: the new text, its replacements, and their pieces in one of its lines. */
    struct buffer replaced;
    struct match_list places;
    struct match_list pieces;
};

static void text_begin(struct sink *base, const struct text_info *info) {
    struct line_sink *sink = (struct line_sink *)base;
    const struct styled_format *format = sink->fields.format;
    const struct style *style = &format->style;
    fields_begin_text(base, info);
    if (!sink->namer) {
        sink->namer = pattern_namer_new(((const struct line_format *)format)->patterns);
    }
    const bool copies_lines = !sink->fields.shows_name && !style->byte_offset &&
                              !changes_text(style) && format->base.needs.matches == MATCHES_NONE;
    base->takes_runs = copies_lines && !style->line_number;
    sink->adds_only_numbers = copies_lines && style->line_number && !style->color &&
                              !style->initial_tab && style->selected_mark.length == 1;
    if (style->initial_tab) {
        sink->fields.number_width =
            digit_count(info->size < INT64_MAX ? info->size + style->line_number : INT64_MAX);
    }
}

/* Everything before the text. */
static void append_head(struct line_sink *sink, bool selected, struct position position,
                        bool has_text) {
    struct fields *fields = &sink->fields;
    const struct style *style = &fields->format->style;
    if (fields->owes_heading) {
        file_output_start_group(fields->output, bytes_of("\n"));
        fields_append_heading(fields);
    }
    fields_append_head(fields, selected, position);
    if (style->initial_tab && has_text &&
        ((fields->shows_name && !style->heading) || style->line_number || style->byte_offset)) {
        buffer_append_byte(fields_buffer(fields), '\t');
    }
}

static void append_pattern(const struct line_sink *sink, const struct line *line, size_t match) {
    line_text_append_plain(&sink->fields,
                           which_pattern(sink->namer, line->text, line->matches, match));
    fields_append_mark(&sink->fields, sink->fields.format->style.selected_mark);
}

/* One match alone, as -o prints it. The line's text starts `skipped` bytes into it. */
static void print_match(struct line_sink *sink, const struct line *line, bool selected,
                        size_t number, uint64_t skipped) {
    const struct span match = line->matches[number];
    const uint64_t start = skipped + match.start;
    append_head(sink, selected,
                (struct position){line->number, start,
                                  line->offset + start - (number == 0 ? line->continued : 0)},
                true);
    if (sink->namer && selected) {
        append_pattern(sink, line, number);
    }
    line_text_append_match(&sink->fields, bytes_slice(line->text, match.start, match.end));
    buffer_append_byte(fields_buffer(&sink->fields), sink->fields.format->style.eol);
    file_output_commit(sink->fields.output);
}

/* The line, with `count` of its matches from `first` on. */
static void print_whole(struct line_sink *sink, const struct line *line, bool selected,
                        size_t first, size_t count) {
    if (!sink->fields.base.takes_runs) {
        const uint64_t column = count > 0 ? line->matches[first].start : NO_COLUMN;
        append_head(sink, selected, (struct position){line->number, column, line->offset},
                    line->text.length > 1);
    }
    if (sink->namer && selected && count > 0) {
        append_pattern(sink, line, first);
    }
    if (changes_text(&sink->fields.format->style)) {
        struct line shown = *line;
        shown.matches = count > 0 ? &line->matches[first] : NULL;
        shown.match_count = count;
        line_text_append(&sink->fields, &shown, selected);
    } else {
        file_output_write(sink->fields.output, line->text);
    }
    file_output_commit(sink->fields.output);
}

static void print_line(struct line_sink *sink, const struct line *line, bool selected) {
    const struct style *style = &sink->fields.format->style;
    if (style->only_matching && !(style->prints_unmatched && selected == style->invert)) {
        const bool prints_empty = style->replaces && !style->query->rules.multiline;
        for (size_t i = 0; i < line->match_count; i++) {
            if (prints_empty || line->matches[i].end > line->matches[i].start) {
                print_match(sink, line, selected, i, 0);
            }
        }
    } else if (style->line_per_match && selected &&
               (line->match_count > 1 || line->continued > 0)) {
        for (size_t i = line->continued > 0; i < line->match_count; i++) {
            print_whole(sink, line, selected, i, 1);
        }
    } else {
        print_whole(sink, line, selected, 0, line->match_count);
    }
}

/* Prints a passage a line at a time, numbered on from its first. */
static void print_passage(struct line_sink *sink, const struct line *passage, bool selected) {
    struct match_list *pieces = &sink->pieces;
    const struct span *matches = passage->matches;
    struct line line = {.number = passage->number};
    for (size_t at = 0, end, first = 0; at < passage->text.length; at = end, line.number++) {
        end = line_end(passage->text, at, '\n');
        while (first < passage->match_count && matches[first].start < at &&
               matches[first].end <= at) {
            first++;
        }
        pieces->count = 0;
        for (size_t i = first; i < passage->match_count && matches[i].start < end; i++) {
            APPEND(pieces->spans, pieces->count, pieces->capacity,
                   (struct span){max_size(matches[i].start, at) - at,
                                 min_size(matches[i].end, end - 1) - at});
        }
        line.text = bytes_slice(passage->text, at, end);
        line.offset = passage->offset + at;
        line.continued = pieces->count > 0 ? at - min_size(at, matches[first].start) : 0;
        match_list_show(pieces, (struct span){0, pieces->count}, &line);
        const struct style *style = &sink->fields.format->style;
        if (pieces->count > 0 || !(style->only_matching || style->line_per_match)) {
            print_line(sink, &line, selected);
        }
    }
}

static void print_replaced(struct line_sink *sink, const struct line *line, bool selected) {
    const struct style *style = &sink->fields.format->style;
    struct buffer *text = &sink->replaced;
    text->length = sink->places.count = 0;
    append_replaced(text, line, &sink->places);
    const bool lost_end = text->length > 0 && text->data[text->length - 1] != style->eol;
    if (lost_end || ((line->unterminated || text->length == 0) &&
                     !(style->query->rules.multiline && selected))) {
        buffer_append_byte(text, style->eol);
    }
    struct line shown = {
        .text = buffer_bytes(text), .number = line->number, .offset = line->offset};
    match_list_show(&sink->places, (struct span){0, sink->places.count}, &shown);
    (style->query->rules.multiline && selected ? print_passage : print_line)(sink, &shown,
                                                                             selected);
}

/* Plain -n is common enough for a short way, which saves an eighth of the work on a frequent word.
 */
static void selected_line(struct sink *base, const struct line *line) {
    struct line_sink *sink = (struct line_sink *)base;
    if (!sink->adds_only_numbers) {
        (line->replacements ? print_replaced : print_line)(sink, line, true);
        return;
    }
    struct buffer *out = fields_buffer(&sink->fields);
    buffer_append_number(out, line->number, 0);
    buffer_append_byte(out, sink->fields.format->style.selected_mark.data[0]);
    file_output_write(sink->fields.output, line->text);
    file_output_commit(sink->fields.output);
}

static void context_line(struct sink *sink, const struct line *line) {
    (line->replacements ? print_replaced : print_line)((struct line_sink *)sink, line, false);
}

/* The match stands in for the line, whose text is not at hand. */
static void long_line_match(struct sink *base, const struct line *line, uint64_t start,
                            struct bytes match) {
    struct line_sink *sink = (struct line_sink *)base;
    sink->long_match.length = 0;
    buffer_append(&sink->long_match, match);
    buffer_append_byte(&sink->long_match, sink->fields.format->style.eol);
    struct line part = *line;
    part.text = buffer_bytes(&sink->long_match);
    part.matches = &(struct span){0, match.length};
    print_match(sink, &part, true, 0, start);
}

static void group_break(struct sink *base) {
    const struct line_sink *sink = (struct line_sink *)base;
    const struct line_format *format = (const struct line_format *)sink->fields.format;
    if (format->separator.length > 0 && !sink->fields.owes_heading) {
        file_output_start_group(sink->fields.output, buffer_bytes(&format->separator));
    }
}

static void binary_match(struct sink *base) {
    const struct fields *fields = &((struct line_sink *)base)->fields;
    /* GNU grep puts a separator after this message, but none before it. */
    file_output_start_group(fields->output, (struct bytes){0});
    file_output_report(fields->output, MESSAGE_NOTE, fields->name, "binary file matches");
}

static void destroy(struct sink *base) {
    struct line_sink *sink = (struct line_sink *)base;
    pattern_namer_free(sink->namer);
    buffer_free(&sink->long_match);
    buffer_free(&sink->replaced);
    match_list_free(&sink->places);
    match_list_free(&sink->pieces);
    fields_destroy(base);
}

static void finish(struct output_format *format, struct buffer *summary) {
    buffer_free(&((struct line_format *)format)->separator);
    pattern_index_free(((struct line_format *)format)->patterns);
    styled_format_finish(format, summary);
}

struct output_format *line_format(const struct style *style) {
    const struct sink calls = {text_begin,  selected_line, context_line,
                               group_break, binary_match,  long_line_match,
                               NULL,        destroy,       false};
    struct styled_format *styled =
        styled_format_new(sizeof(struct line_format), style, DETAIL_LINES, calls);
    struct line_format *format = (struct line_format *)styled;
    styled->sink_size = sizeof(struct line_sink);
    styled->base.finish = finish;
    format->patterns = style->show_pattern ? pattern_index_new(style->query) : NULL;
    const bool places_match = style->column || style->show_pattern || style->max_columns > 0 ||
                              (style->color && hyperlinks_have_lines(&style->hyperlinks));
    const bool shows_matches = style->replaces || style->only_matching || style->line_per_match ||
                               style->max_columns > 0 ||
                               has_color(&styled->colors, match_role(styled));
    styled->base.needs = (struct sink_needs){
        .detail = DETAIL_LINES,
        .matches = shows_matches  ? MATCHES_ALL
                   : places_match ? MATCHES_FIRST
                                  : MATCHES_NONE,
        .empty_matches = style->replaces || (places_match && !style->only_matching),
        .line_numbers = style->line_number,
        .only_matches =
            style->only_matching && !style->replaces && !(style->prints_unmatched && style->invert),
        .passages = style->replaces,
    };
    if (style->group_separator.data) {
        color_append(&format->separator, &styled->colors, COLOR_SEPARATOR, style->group_separator);
        buffer_append_byte(&format->separator, '\n');
    }
    return &styled->base;
}

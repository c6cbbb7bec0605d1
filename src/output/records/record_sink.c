/* Whole records, and their sites as BED. Both are for other programs to read, so a file's name is
 * printed only if it is asked for. */
#include "output/records/record_formats.h"

#include "match/lines.h"
#include "output/line_text.h"
#include "search/records/record.h"

static void text_begin(struct sink *sink, const struct text_info *info) {
    struct text_info alone = *info;
    alone.among_several = false;
    fields_begin_text(sink, &alone);
}

/* The records of a pair may come from two files. */
static struct fields *fields_for(struct sink *sink, const struct record *record) {
    struct fields *fields = (struct fields *)sink;
    if (fields->shows_name && fields->name != record->text_name) {
        fields_begin_text(sink, &(struct text_info){.name = record->text_name});
    }
    return fields;
}

/* Prints one line of a record. *next is the first match that has not been printed to its end. */
static void print_line(struct fields *fields, const struct line *record, struct span line,
                       size_t *next) {
    const struct bytes text = record->text;
    size_t visible_end = line.end - 1;
    visible_end -= visible_end > line.start && text.data[visible_end - 1] == '\r';
    if (fields->shows_name) {
        fields_append_name(fields);
    }
    size_t at = line.start;
    for (; *next < record->match_count && record->matches[*next].start < line.end; ++*next) {
        const struct span match = record->matches[*next];
        const struct span shown = {max_size(match.start, at), min_size(match.end, visible_end)};
        if (shown.start < shown.end) {
            line_text_append_plain(fields, bytes_slice(text, at, shown.start));
            line_text_append_match(fields, bytes_slice(text, shown.start, shown.end));
            file_output_commit(fields->output);
            at = shown.end;
        }
        if (match.end > line.end) {
            break;
        }
    }
    line_text_append_plain(fields, bytes_slice(text, at, visible_end));
    buffer_append(fields_buffer(fields), bytes_slice(text, visible_end, line.end));
    file_output_commit(fields->output);
}

static void print_record(struct sink *sink, const struct line *record) {
    struct fields *fields = fields_for(sink, record->record);
    if (!fields->shows_name && record->match_count == 0 && !fields->format->style.escapes_text) {
        file_output_write(fields->output, record->text);
        file_output_commit(fields->output);
        return;
    }
    size_t next = 0;
    for (size_t start = 0, end; start < record->text.length; start = end) {
        end = line_end(record->text, start, '\n');
        print_line(fields, record, (struct span){start, end}, &next);
    }
}

static void append_column(struct buffer *out, uint64_t number) {
    buffer_append_number(out, number, 0);
    buffer_append_byte(out, '\t');
}

static void print_sites(struct sink *sink, const struct line *line) {
    struct fields *fields = fields_for(sink, line->record);
    struct buffer *out = fields_buffer(fields);
    const struct record *record = line->record;
    for (size_t i = 0; i < record->site_count; i++) {
        const struct site *site = &record->sites[i];
        if (fields->shows_name) {
            fields_append_name(fields);
        }
        line_text_append_plain(fields, record->name);
        buffer_append_byte(out, '\t');
        append_column(out, site->start);
        append_column(out, site->end);
        line_text_append_plain(fields, motif_of(record->query, site->pattern)->name);
        buffer_append_byte(out, '\t');
        append_column(out, site->differences);
        buffer_append_byte(out, (uint8_t)strand_of(site->pattern));
        buffer_append_byte(out, '\n');
        file_output_commit(fields->output);
    }
}

static struct styled_format *new_format(const struct style *style,
                                        void (*print)(struct sink *sink, const struct line *line)) {
    return styled_format_new(sizeof(struct styled_format), style, DETAIL_LINES,
                             (struct sink){.text_begin = text_begin, .selected_line = print});
}

struct output_format *record_format(const struct style *style) {
    struct styled_format *format = new_format(style, print_record);
    format->base.needs.matches =
        has_color(&format->colors, COLOR_SELECTED_MATCH) ? MATCHES_ALL : MATCHES_NONE;
    return &format->base;
}

struct output_format *bed_format(const struct style *style) {
    struct styled_format *format = new_format(style, print_sites);
    format->base.needs.matches = MATCHES_ALL;
    format->base.needs.only_matches = true;
    return &format->base;
}

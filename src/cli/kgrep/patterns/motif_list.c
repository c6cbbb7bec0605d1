#include "cli/kgrep/patterns/motif_list.h"

#include "base/alloc.h"
#include "cli/kgrep/patterns/list_file.h"
#include "search/records/parser_guess.h"

static void add(struct motif_list *list, struct motif motif) {
    APPEND(list->items, list->count, list->capacity, motif);
}

static void add_lines(struct motif_list *list, struct bytes lines, bool skips_blank) {
    while (lines.length > 0) {
        const struct bytes line = trimmed(take_until(&lines, '\n'));
        if (line.length > 0 || !skips_blank) {
            add(list, (struct motif){line, line, 0});
        }
    }
}

/* Joins the lines of each record where they lie. Letters are kept as typed, for error messages. */
static void add_records(struct motif_list *list, struct buffer *text) {
    uint8_t *next_letter = NULL;
    for (struct bytes rest = buffer_bytes(text); rest.length > 0;) {
        const struct bytes line = trimmed(take_until(&rest, '\n'));
        if (line.length > 0 && line.data[0] == FORMAT_FASTA) {
            next_letter = text->data + (rest.data - text->data);
            add(list, (struct motif){
                          {next_letter, 0}, name_in_header(bytes_slice(line, 1, line.length)), 0});
            continue;
        }
        for (size_t i = 0; next_letter && i < line.length; i++) {
            if (!is_blank_or_break(line.data[i])) {
                *next_letter++ = line.data[i];
                list->items[list->count - 1].text.length++;
            }
        }
    }
}

static void add_source(struct motif_list *list, const struct pattern_source *source,
                       const struct unwrap_options *options) {
    struct buffer *text = &list->texts[list->text_count++];
    if (source->place == PATTERNS_IN_TEXT) {
        buffer_printf(text, "%s\n", source->value);
        add_lines(list, buffer_bytes(text), false);
        return;
    }
    list_file_read(text, source->value, options);
    if (format_of_head(buffer_bytes(text)) == FORMAT_FASTA) {
        add_records(list, text);
    } else {
        add_lines(list, buffer_bytes(text), true);
    }
}

static void add_term(struct motif_list *list, struct alternatives patterns, uint32_t term) {
    for (size_t i = 0; i < patterns.count; i++) {
        add(list, (struct motif){patterns.patterns[i], patterns.patterns[i], term});
    }
}

void motif_list_load(struct motif_list *list, const struct pattern_sources *sources,
                     struct settings *settings) {
    *list = (struct motif_list){.texts = xcalloc(sources->count, sizeof *list->texts)};
    for (size_t i = 0; i < sources->count; i++) {
        add_source(list, &sources->items[i], &settings->unwrap);
    }
    const struct conditions *conditions = &settings->query.conditions;
    struct motif_query *query = &settings->motifs;
    query->wanted_terms = 1;
    for (size_t i = 0; i < conditions->required_count; i++) {
        add_term(list, conditions->required[i], query->wanted_terms++);
    }
    add_term(list, conditions->excluded, UNWANTED_TERM);
    query->motifs = list->items;
    query->motif_count = list->count;
}

void motif_list_free(struct motif_list *list) {
    for (size_t i = 0; i < list->text_count; i++) {
        buffer_free(&list->texts[i]);
    }
    free(list->texts);
    free(list->items);
}

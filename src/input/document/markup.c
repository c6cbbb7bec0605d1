#include "input/document/markup.h"

#include "base/alloc.h"

#include <inttypes.h>
#include <stdio.h>

/* An open element. It inherits all but its action and its counts. */
struct markup_element {
    enum markup_action action;
    enum aside aside;
    bool is_skipped;
    bool takes_text;
    bool is_preformatted;
    bool is_in_cell;     /* whose paragraphs make one text */
    size_t line_start;   /* of its paragraph */
    uint64_t text_count; /* at its start */
    uint64_t repeats;
};

static struct markup_element *innermost(const struct markup *markup) {
    return &markup->open[markup->depth - 1];
}

static struct bytes line_of(const struct markup *markup, const struct markup_element *element) {
    return bytes_slice(buffer_bytes(&markup->lines), element->line_start, markup->lines.length);
}

static struct markup_rule rule_for(const struct vocabulary *vocabulary, const char *name) {
    const size_t length = strlen(name);
    for (size_t i = 0; length > 0 && i < vocabulary->count; i++) {
        const char *names = vocabulary->rules[i].names;
        for (const char *at = names; (at = strstr(at, name)); at++) {
            if ((at == names || at[-1] == ' ') && (at[length] == ' ' || !at[length])) {
                return vocabulary->rules[i];
            }
        }
    }
    return (struct markup_rule){0};
}

static void end_line(struct markup *markup, const struct markup_element *element,
                     bool keeps_empty) {
    struct bytes line = line_of(markup, element);
    while (element->action != MARKUP_PARAGRAPH && line.length > 0 &&
           line.data[line.length - 1] == ' ') {
        line.length--;
    }
    if (element->aside != NOT_ASIDE) {
        (markup->body == MARKUP_SHEETS && element->aside <= ASIDE_FOOTER
             ? add_sheet_margin
             : extraction_add_aside)(markup->extraction, element->aside, line);
    } else if (markup->body == MARKUP_SHEETS) {
        extraction_add_aside(markup->extraction, ASIDE_TEXT_BOXES, line);
    } else if (line.length > 0 || keeps_empty) {
        extraction_add_lines(markup->extraction, line, 1);
    }
    markup->lines.length = element->line_start;
}

static void add_bytes(struct markup *markup, uint8_t byte, uint64_t count) {
    count = count < UINT32_MAX ? count : UINT32_MAX;
    if (extraction_may_hold(markup->extraction, markup->lines.length + count)) {
        memset(buffer_reserve(&markup->lines, (size_t)count), byte, (size_t)count);
        markup->lines.length += (size_t)count;
    }
}

static void add_one_space(struct markup *markup) {
    const struct bytes line = line_of(markup, innermost(markup));
    add_bytes(markup, ' ', line.length > 0 && line.data[line.length - 1] != ' ');
}

static bool is_blank(uint8_t byte) {
    return byte == ' ' || byte == '\t' || byte == '\n' || byte == '\r';
}

static void on_text(struct xml_handler *handler, struct bytes text) {
    struct markup *markup = (struct markup *)handler;
    const struct markup_element *element = innermost(markup);
    if (!element->takes_text || element->is_skipped ||
        !extraction_may_hold(markup->extraction, markup->lines.length + text.length)) {
        return;
    }
    markup->text_count++;
    for (size_t at = 0, end = 0; at < text.length; at = ++end) {
        while (end < text.length && !(element->is_preformatted ? text.data[end] == '\n'
                                                               : markup->vocabulary->is_mixed &&
                                                                     is_blank(text.data[end]))) {
            end++;
        }
        append_as_read(&markup->lines, bytes_slice(text, at, end));
        if (end < text.length && element->is_preformatted) {
            end_line(markup, element, false);
        } else if (end < text.length) {
            add_one_space(markup);
        }
    }
}

/* A date is given in one form, whatever its format. Any other value is taken as it is shown. */
static void start_cell(struct markup *markup, struct markup_element *cell,
                       const char *const *attributes) {
    const char *date = xml_attribute(attributes, "date-value");
    cell->is_in_cell = true;
    cell->line_start = markup->lines.length;
    cell->repeats = xml_number(attributes, "number-columns-repeated", 1);
    markup->cell_value.length = 0;
    markup->prefers_value = *date != '\0';
    if (markup->prefers_value) {
        append_iso_date(&markup->cell_value, bytes_of(date));
        return;
    }
    static const char *const kinds[] = {"string-value", "boolean-value", "time-value", "value"};
    for (size_t i = 0; i < COUNT_OF(kinds) && markup->cell_value.length == 0; i++) {
        append_as_read(&markup->cell_value, bytes_of(xml_attribute(attributes, kinds[i])));
    }
}

static void end_cell(struct markup *markup, const struct markup_element *cell) {
    const struct bytes shown = line_of(markup, cell);
    row_add_cells(&markup->row, markup->extraction, markup->column,
                  markup->prefers_value || shown.length == 0 ? buffer_bytes(&markup->cell_value)
                                                             : shown,
                  cell->repeats);
    markup->column += cell->repeats;
    markup->lines.length = cell->line_start;
}

/* Returns false for an element that has no meaning in this kind of body. */
static bool start_structure(struct markup *markup, struct markup_element *element,
                            const char *const *attributes) {
    char name[sizeof "slide 18446744073709551615"];
    const bool is_in_sheets =
        markup->body == MARKUP_SHEETS && element->aside == NOT_ASIDE && !element->is_in_cell;
    if (element->action <= MARKUP_SLIDES && markup->body == MARKUP_NOTHING) {
        markup->body = element->action;
        extraction_start_part(markup->extraction, markup->body == MARKUP_PROSE ? "" : NULL);
    } else if (element->action == MARKUP_SLIDE && markup->body == MARKUP_SLIDES) {
        snprintf(name, sizeof name, "slide %" PRIu64, ++markup->slide_count);
        extraction_start_part(markup->extraction, name);
    } else if (element->action == MARKUP_TABLE && is_in_sheets) {
        extraction_start_part(markup->extraction, xml_attribute(attributes, "name"));
        markup->row_number = markup->row.lines_before = 0;
    } else if (element->action == MARKUP_ROW && is_in_sheets) {
        element->repeats = xml_number(attributes, "number-rows-repeated", 1);
        markup->column = 0;
    } else if (element->action == MARKUP_CELL && is_in_sheets) {
        start_cell(markup, element, attributes);
    } else {
        return false;
    }
    return true;
}

static void start_element(struct markup *markup, struct markup_element *element,
                          const char *const *attributes) {
    switch (element->action) {
    case MARKUP_NOTHING:
        break;
    case MARKUP_SKIP:
    case MARKUP_ALTERNATIVE:
        element->is_skipped =
            element->action == MARKUP_SKIP || markup->text_count > element[-1].text_count;
        break;
    case MARKUP_PARAGRAPH:
        if (element->is_in_cell) {
            add_one_space(markup);
        } else {
            element->line_start = markup->lines.length;
        }
        element->takes_text = markup->vocabulary->is_mixed;
        break;
    case MARKUP_BLOCK:
    case MARKUP_PREFORMATTED:
        end_line(markup, element, false);
        element->takes_text = true;
        element->is_preformatted |= element->action == MARKUP_PREFORMATTED;
        break;
    case MARKUP_TEXT:
        element->takes_text = true;
        break;
    case MARKUP_INSET:
        element->takes_text = element->is_in_cell = false;
        break;
    case MARKUP_SPACE:
        if (element->is_preformatted) {
            end_line(markup, element, false);
        } else {
            add_bytes(markup, ' ', xml_number(attributes, "c", 1));
        }
        break;
    case MARKUP_TAB:
    case MARKUP_HYPHEN:
        add_bytes(markup, element->action == MARKUP_TAB ? '\t' : '-', 1);
        break;
    case MARKUP_WORD_ART:
        if (*xml_attribute(attributes, "string")) {
            element->action = MARKUP_PARAGRAPH;
            element->line_start = markup->lines.length;
            element->takes_text = true;
            on_text(&markup->handler, bytes_of(xml_attribute(attributes, "string")));
        }
        break;
    default:
        element->action =
            start_structure(markup, element, attributes) ? element->action : MARKUP_NOTHING;
    }
}

static void on_start(struct xml_handler *handler, const char *name, const char *const *attributes) {
    struct markup *markup = (struct markup *)handler;
    struct markup_element element = *innermost(markup);
    const struct markup_rule rule =
        element.is_skipped ? (struct markup_rule){0} : rule_for(markup->vocabulary, name);
    element.action = rule.action;
    element.aside =
        rule.aside != NOT_ASIDE && !(rule.aside == ASIDE_COMMENTS && markup->body == MARKUP_SLIDES)
            ? rule.aside
            : element.aside;
    element.text_count = markup->text_count;
    APPEND(markup->open, markup->depth, markup->capacity, element);
    start_element(markup, innermost(markup), attributes);
}

static void on_end(struct xml_handler *handler, const char *name) {
    (void)name;
    struct markup *markup = (struct markup *)handler;
    const struct markup_element *element = &markup->open[--markup->depth];
    if (element->action == MARKUP_BLOCK || element->action == MARKUP_PREFORMATTED ||
        (element->action == MARKUP_PARAGRAPH && !element->is_in_cell)) {
        end_line(markup, element,
                 element->action == MARKUP_PARAGRAPH &&
                     markup->extraction->latest_name.length == 0);
    } else if (element->action == MARKUP_CELL) {
        end_cell(markup, element);
    } else if (element->action == MARKUP_ROW) {
        row_end(&markup->row, markup->extraction, markup->row_number, element->repeats);
        markup->row_number += element->repeats;
    }
}

void markup_start(struct markup *markup, struct extraction *extraction,
                  const struct vocabulary *vocabulary, enum aside aside) {
    markup->handler = (struct xml_handler){on_start, on_end, on_text};
    markup->extraction = extraction;
    markup->vocabulary = vocabulary;
    markup->depth = markup->lines.length = 0;
    buffer_reserve(&markup->lines, 0);
    APPEND(markup->open, markup->depth, markup->capacity, (struct markup_element){.aside = aside});
}

void markup_finish(struct markup *markup) {
    while (markup->depth > 1) {
        on_end(&markup->handler, "");
    }
}

void markup_free(struct markup *markup) {
    free(markup->open);
    buffer_free(&markup->lines);
    buffer_free(&markup->row.text);
    buffer_free(&markup->cell_value);
}

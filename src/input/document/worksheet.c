#include "input/document/worksheet.h"

#include "base/alloc.h"
#include "base/utf8.h"

#include <stdio.h>

static bool is(const char *name, const char *other) {
    return name[0] == other[0] && strcmp(name, other) == 0;
}

/* What XML cannot hold is stored as _x000D_. */
static void append_string(struct buffer *out, const char *text) {
    enum { DIGITS = 4, ESCAPE_LENGTH = 7 };
    for (const char *at = text; (at = strstr(at, "_x"));) {
        if (strspn(at + 2, "0123456789ABCDEFabcdef") != DIGITS || at[2 + DIGITS] != '_') {
            at++;
            continue;
        }
        uint8_t bytes[UTF8_MAX_LENGTH];
        append_as_read(out, (struct bytes){(const uint8_t *)text, (size_t)(at - text)});
        const uint32_t character = (uint32_t)strtoul(at + 2, NULL, 16);
        append_as_read(
            out, (struct bytes){bytes, character == '\r' ? 0 : utf8_encode(character, bytes)});
        text = at += ESCAPE_LENGTH;
    }
    append_as_read(out, bytes_of(text));
}

static void on_text(struct xml_handler *handler, struct bytes text) {
    struct worksheet *sheet = (struct worksheet *)handler;
    if (sheet->takes_text && !sheet->is_phonetic &&
        extraction_may_hold(sheet->extraction, sheet->value.length + text.length)) {
        buffer_append(&sheet->value, text);
    }
}

static void start_cell(struct worksheet *sheet, const char *const *attributes) {
    enum { MOST_LETTERS = 4 };
    const char *place = xml_attribute(attributes, "r");
    uint64_t column = 0;
    for (size_t i = 0; i < MOST_LETTERS && ascii_is_letter((uint8_t)place[i]); i++) {
        column = 26 * column + (uint64_t)(ascii_lower((uint8_t)place[i]) - 'a' + 1);
    }
    sheet->column = column > 0 ? column - 1 : sheet->column;
    sheet->style = xml_number(attributes, "s", 0);
    snprintf(sheet->type, sizeof sheet->type, "%s", xml_attribute(attributes, "t"));
    sheet->value.length = 0;
}

/* oddHeader, firstFooter and the like. */
static enum aside margin_of(const char *name) {
    const char *kind = name + strspn(name, "abcdefghijklmnopqrstuvwxyz");
    return is(kind, "Header")                                ? ASIDE_HEADER
           : is(kind, "Footer") && !is(name, "headerFooter") ? ASIDE_FOOTER
                                                             : NOT_ASIDE;
}

static void on_start(struct xml_handler *handler, const char *name, const char *const *attributes) {
    struct worksheet *sheet = (struct worksheet *)handler;
    sheet->takes_text = is(name, "v") || is(name, "t");
    if (is(name, "c")) {
        start_cell(sheet, attributes);
    } else if (is(name, "row")) {
        const uint64_t number = xml_number(attributes, "r", 0);
        sheet->row_number = number > 0 ? number - 1 : sheet->row_number;
        sheet->column = 0;
    } else if (is(name, "rPh")) {
        sheet->is_phonetic = true;
    } else if (!sheet->takes_text && (is(name, "si") || margin_of(name) != NOT_ASIDE)) {
        sheet->takes_text = !is(name, "si");
        sheet->value.length = 0;
    }
}

static void end_string(struct worksheet *sheet) {
    struct extraction *extraction = sheet->extraction;
    const uint64_t size =
        sheet->strings.length + sheet->value.length + sheet->string_count * sizeof(size_t);
    if (size > extraction->memory.size && !claim_window(&extraction->memory, size + size / 8)) {
        fault_raise(&extraction->fault, SEVERITY_ERROR, "shared strings: " CAUSE_OVER_LIMIT);
        extraction->fault.ends_file = true;
        return;
    }
    append_string(&sheet->strings, buffer_text(&sheet->value));
    APPEND(sheet->string_ends, sheet->string_count, sheet->string_capacity, sheet->strings.length);
}

static struct bytes shared_string(struct worksheet *sheet, const char *number) {
    const unsigned long index = strtoul(number, NULL, 10);
    if (index >= sheet->string_count) {
        fault_raise(&sheet->extraction->fault, SEVERITY_ERROR,
                    "damaged document: a cell names a string that is missing");
        return (struct bytes){0};
    }
    return bytes_slice(buffer_bytes(&sheet->strings), index > 0 ? sheet->string_ends[index - 1] : 0,
                       sheet->string_ends[index]);
}

static struct bytes text_of_cell(struct worksheet *sheet) {
    const char *value = buffer_text(&sheet->value);
    struct buffer *shown = &sheet->shown;
    shown->length = 0;
    if (!*value || is(sheet->type, "s")) {
        return *value ? shared_string(sheet, value) : (struct bytes){0};
    }
    if (is(sheet->type, "b")) {
        return bytes_of(is(value, "0") || is(value, "false") ? "FALSE" : "TRUE");
    }
    if (is(sheet->type, "d")) {
        append_iso_date(shown, bytes_of(value));
    } else if ((!*sheet->type || is(sheet->type, "n")) &&
               !value[strspn(value, "0123456789+-.eE")]) {
        append_styled_number(shown, &sheet->styles, sheet->style, value);
    } else {
        append_string(shown, value);
    }
    return buffer_bytes(shown);
}

/* After an ampersand comes a field's letter, a font in quotes, a size, or K and a colour. L, C and
 * R start the three sections. */
static void end_margin(struct worksheet *sheet, enum aside aside) {
    enum { COLOR_LENGTH = 6 };
    struct buffer *line = &sheet->shown;
    line->length = 0;
    buffer_reserve(line, 0);
    for (const char *at = buffer_text(&sheet->value); *at;) {
        const size_t plain = after_prefix(at, "&&") ? 1 : strcspn(at, "&");
        append_as_read(line, (struct bytes){(const uint8_t *)at, plain});
        if (plain > 0) {
            at += plain + (*at == '&');
            continue;
        }
        at++;
        if (*at == 'L' || *at == 'C' || *at == 'R') {
            add_sheet_margin(sheet->extraction, aside, buffer_bytes(line));
            line->length = 0;
        }
        at += strnlen(at, *at == '"'   ? 2 + strcspn(at + 1, "\"")
                          : *at == 'K' ? 1 + COLOR_LENGTH
                                       : max_size(strspn(at, "0123456789"), 1));
    }
    add_sheet_margin(sheet->extraction, aside, buffer_bytes(line));
}

static void on_end(struct xml_handler *handler, const char *name) {
    struct worksheet *sheet = (struct worksheet *)handler;
    const bool took_text = sheet->takes_text;
    sheet->takes_text = false;
    if (is(name, "c")) {
        row_add_cells(&sheet->row, sheet->extraction, sheet->column++, text_of_cell(sheet), 1);
    } else if (is(name, "row")) {
        row_end(&sheet->row, sheet->extraction, sheet->row_number++, 1);
    } else if (is(name, "si")) {
        end_string(sheet);
    } else if (is(name, "rPh")) {
        sheet->is_phonetic = false;
    } else if (took_text && name[1] && margin_of(name) != NOT_ASIDE) {
        end_margin(sheet, margin_of(name));
    }
}

void worksheet_start(struct worksheet *sheet, struct extraction *extraction) {
    sheet->handler = (struct xml_handler){on_start, on_end, on_text};
    sheet->extraction = extraction;
    sheet->row_number = sheet->row.lines_before = 0;
    sheet->takes_text = sheet->is_phonetic = false;
    buffer_reserve(&sheet->strings, 0);
}

void worksheet_finish(struct worksheet *sheet) {
    row_end(&sheet->row, sheet->extraction, sheet->row_number, 1);
}

void worksheet_free(struct worksheet *sheet) {
    date_styles_free(&sheet->styles);
    buffer_free(&sheet->strings);
    free(sheet->string_ends);
    buffer_free(&sheet->row.text);
    buffer_free(&sheet->value);
    buffer_free(&sheet->shown);
}

#include "match/regex/syntax/bracket.h"

/* One member of the list. A class has been added to the set by the time it is returned. */
struct element {
    enum { ELEMENT_CHARACTER, ELEMENT_SYMBOL, ELEMENT_CLASS } kind;
    uint32_t character;
};

/* Reads up to `close` and steps over it. */
static struct bytes take_name(struct reader *reader, const char *close) {
    const size_t start = reader->at;
    while (!reader_done(reader) && !reader_sees(reader, close)) {
        reader->at++;
    }
    const struct bytes name = bytes_slice(reader->pattern, start, reader->at);
    if (!reader_take(reader, close)) {
        reader_fail(reader, start - 2, "unmatched [:, [. or [=");
    }
    return name;
}

static void fail_in_collation(struct reader *reader, size_t at, const char *fault) {
    if (!reader->allows_any_collation) {
        reader_fail(reader, at, fault);
    }
}

/* The inside of [.c.] or [=c=]. Every character collates alone, so a name is one character. */
static uint32_t take_symbol(struct reader *reader, const char *close) {
    const size_t start = reader->at - 2;
    struct reader name = {.pattern = take_name(reader, close), .query = reader->query};
    const uint32_t character = reader_done(&name) ? INVALID_CHARACTER : reader_character(&name);
    reader->facts.names_collation |= *close == '=' || name.pattern.length > 1;
    if (character == INVALID_CHARACTER || !reader_done(&name)) {
        fail_in_collation(reader, start, "invalid collating element");
    }
    return reader_note_literal(reader, character);
}

static struct element take_element(struct reader *reader, struct charset *set) {
    const size_t start = reader->at;
    if (reader_take(reader, "[:")) {
        reader_note_class(reader);
        if (!charset_add_class(set, take_name(reader, ":]"))) {
            reader_fail(reader, start, "unknown character class");
        }
        return (struct element){ELEMENT_CLASS, INVALID_CHARACTER};
    }
    if (reader_take(reader, "[=")) {
        const uint32_t character = take_symbol(reader, "=]");
        if (character != INVALID_CHARACTER) {
            charset_add_character(set, character);
        }
        return (struct element){ELEMENT_CLASS, INVALID_CHARACTER};
    }
    if (reader_take(reader, "[.")) {
        return (struct element){ELEMENT_SYMBOL, take_symbol(reader, ".]")};
    }
    if (reader->query->rules.multiline && reader_take(reader, "\\n")) {
        reader->facts.spans_lines =
            true; /* even in [^\n], which means something else within lines */
        return (struct element){ELEMENT_CHARACTER, '\n'};
    }
    return (struct element){ELEMENT_CHARACTER,
                            reader_note_literal(reader, reader_character(reader))};
}

static bool sees_range_dash(const struct reader *reader) {
    return reader_sees(reader, "-") && !reader_sees(reader, "-]") &&
           reader->at + 1 < reader->pattern.length;
}

/* Reads an element or a range. Returns whether it was a plain character. */
static bool take_item(struct reader *reader, struct charset *set) {
    const size_t start = reader->at;
    const struct element first = take_element(reader, set);
    if (!sees_range_dash(reader)) {
        if (first.character != INVALID_CHARACTER) {
            charset_add_character(set, first.character);
        }
        return first.kind == ELEMENT_CHARACTER;
    }
    reader->at++;
    const struct element last = take_element(reader, set);
    if (last.character == INVALID_CHARACTER || first.character > last.character ||
        sees_range_dash(reader)) {
        fail_in_collation(reader, start, "invalid range");
    } else {
        charset_add_range(set, first.character, last.character);
    }
    return false;
}

/* Whether a list such as :space: is surely a class that lacks its second pair of brackets. */
static bool is_bare_class(struct bytes list) {
    size_t colons = 0;
    while (colons < list.length && list.data[colons] == ':') {
        colons++;
    }
    return colons > 0 && colons < list.length && list.data[list.length - 1] == ':';
}

void parse_bracket(struct reader *reader, struct charset *set) {
    const size_t open = reader->at - 1;
    set->negated = reader_take(reader, "^");
    const size_t list = reader->at;
    bool plain = true;
    while (!reader_done(reader) && (reader->at == list || !reader_sees(reader, "]"))) {
        plain &= take_item(reader, set);
    }
    if (!reader_take(reader, "]")) {
        reader_fail(reader, open, "unmatched [");
    } else if (plain && is_bare_class(bytes_slice(reader->pattern, list, reader->at - 1))) {
        reader_fail(reader, open, "a class is written [[:space:]], not [:space:],");
    }
}

#include "match/regex/syntax/reader.h"

#include <wctype.h>

enum { LONGEST_QUOTE = 60 };

bool reader_done(const struct reader *reader) {
    return reader->fault || reader->at >= reader->pattern.length;
}

int reader_peek(const struct reader *reader) {
    return reader->at < reader->pattern.length ? reader->pattern.data[reader->at] : -1;
}

bool reader_sees(const struct reader *reader, const char *text) {
    for (size_t at = reader->at; *text; at++, text++) {
        if (at >= reader->pattern.length || reader->pattern.data[at] != (uint8_t)*text) {
            return false;
        }
    }
    return true;
}

bool reader_take(struct reader *reader, const char *text) {
    if (!reader_sees(reader, text)) {
        return false;
    }
    reader->at += strlen(text);
    return true;
}

bool reader_take_any(struct reader *reader, const char *bytes) {
    const int next = reader_peek(reader);
    if (next <= 0 || !strchr(bytes, next)) {
        return false;
    }
    reader->at++;
    return true;
}

void reader_skip_past(struct reader *reader, const char *bytes) {
    while (!reader_done(reader) && !reader_take_any(reader, bytes)) {
        reader->at++;
    }
}

uint32_t reader_number(struct reader *reader, unsigned base, size_t most_digits) {
    static const char digits[] = "0123456789abcdef";
    uint64_t number = 0;
    for (; most_digits > 0 && !reader_done(reader); most_digits--, reader->at++) {
        const char *digit = memchr(digits, ascii_lower(reader->pattern.data[reader->at]), base);
        if (!digit) {
            break;
        }
        number = number * base + (uint64_t)(digit - digits);
        number = number < UINT32_MAX ? number : UINT32_MAX;
    }
    return (uint32_t)number;
}

uint32_t reader_character(struct reader *reader) {
    const struct character character =
        character_at(reader->pattern, reader->at, reader->query->rules.utf8);
    reader->at += character.length;
    return character.value < STRAY_BYTE ? character.value : INVALID_CHARACTER;
}

uint32_t reader_note_literal(struct reader *reader, uint32_t character) {
    const bool is_known = character < (reader->query->rules.utf8 ? STRAY_BYTE : 0x80);
    reader->facts.has_literal = true;
    reader->facts.has_capital |= is_known && iswupper(character);
    return character;
}

void reader_note_class(struct reader *reader) {
    reader->facts.has_case_class |= reader_sees(reader, "upper") || reader_sees(reader, "lower");
}

void reader_fail(struct reader *reader, size_t at, const char *fault) {
    if (!reader->fault) {
        reader->fault = fault;
        reader->fault_at = at;
    }
}

void reader_describe_fault(const struct reader *reader, struct buffer *message) {
    struct reader quote = {.pattern = reader->pattern, .query = reader->query};
    size_t position = 1;
    for (; quote.at < reader->fault_at && !reader_done(&quote); position++) {
        reader_character(&quote);
    }
    for (quote.at = 0; quote.at < LONGEST_QUOTE && !reader_done(&quote);) {
        reader_character(&quote);
    }
    buffer_printf(message, "%s at position %zu of '", reader->fault, position);
    buffer_append(message, bytes_slice(quote.pattern, 0, quote.at));
    buffer_append_text(message, reader_done(&quote) ? "'" : "...'");
}

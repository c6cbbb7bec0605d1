#include "machine/symbol.h"

#include "base/alloc.h"
#include "base/utf8.h"

static const struct {
    uint8_t letter;
    uint8_t symbol;
} ESCAPES[] = {{'n', '\n'}, {'r', '\r'}, {'t', '\t'}, {'s', ' '}, {'\\', '\\'}};

enum { FIRST_PRINTABLE_AFTER_ASCII = 0xa0 };

size_t symbol_parse(struct bytes text, uint8_t *symbol) {
    if (text.length >= 1 && text.data[0] != '\\') {
        *symbol = text.data[0];
        return 1;
    }
    for (size_t i = 0; text.length >= 2 && i < COUNT_OF(ESCAPES); i++) {
        if (text.data[1] == ESCAPES[i].letter) {
            *symbol = ESCAPES[i].symbol;
            return 2;
        }
    }
    const int value = starts_with(text, "\\x") ? hex_byte_at(text, 2) : -1;
    if (value < 0) {
        return 0;
    }
    *symbol = (uint8_t)value;
    return 4;
}

void symbol_append(struct buffer *out, uint8_t symbol) {
    for (size_t i = 0; i < COUNT_OF(ESCAPES); i++) {
        if (symbol == ESCAPES[i].symbol) {
            buffer_printf(out, "\\%c", ESCAPES[i].letter);
            return;
        }
    }
    if (symbol > ' ' && symbol <= '~') {
        buffer_append_byte(out, symbol);
    } else {
        buffer_printf(out, "\\x%02x", symbol);
    }
}

void symbols_append(struct buffer *out, struct bytes text) {
    for (size_t at = 0; at < text.length;) {
        uint32_t character = 0;
        const size_t length = utf8_decode(bytes_slice(text, at, text.length), &character);
        if (length > 0 && (character == ' ' || character >= FIRST_PRINTABLE_AFTER_ASCII)) {
            buffer_append(out, bytes_slice(text, at, at + length));
            at += length;
        } else {
            symbol_append(out, text.data[at++]);
        }
    }
}

bool symbols_parse(struct bytes text, struct buffer *out) {
    const size_t start = out->length;
    while (text.length > 0) {
        uint8_t symbol;
        const size_t length = symbol_parse(text, &symbol);
        if (length == 0) {
            out->length = start;
            return false;
        }
        buffer_append_byte(out, symbol);
        text = bytes_slice(text, length, text.length);
    }
    return true;
}

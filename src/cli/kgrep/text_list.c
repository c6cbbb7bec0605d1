#include "cli/kgrep/text_list.h"

#include "base/alloc.h"

const char *text_list_add(struct text_list *list, struct bytes text) {
    char *copy = xcalloc(text.length + 1, 1);
    if (text.length > 0) {
        memcpy(copy, text.data, text.length);
    }
    APPEND(list->items, list->count, list->capacity, copy);
    return copy;
}

struct bytes text_list_add_unescaped(struct text_list *list, const char *text) {
    static const char letters[] = "0trn\\";
    static const char controls[] = "\0\t\r\n\\";
    struct buffer plain = {0};
    for (; *text; text++) {
        const char *letter = text[0] == '\\' && text[1] ? strchr(letters, text[1]) : NULL;
        uint8_t byte = (uint8_t)(letter ? controls[letter - letters] : *text);
        const int value = after_prefix(text, "\\x") ? hex_byte_at(bytes_of(text), 2) : -1;
        if (value >= 0) {
            byte = (uint8_t)value;
            text += 3;
        }
        text += letter != NULL;
        buffer_append_byte(&plain, byte);
    }
    const struct bytes kept = {(const uint8_t *)text_list_add(list, buffer_bytes(&plain)),
                               plain.length};
    buffer_free(&plain);
    return kept;
}

void text_list_free(struct text_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i]);
    }
    free(list->items);
}

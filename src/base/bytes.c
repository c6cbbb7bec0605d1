#include "base/bytes.h"

#include "base/alloc.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

static int hex_value(uint8_t digit) {
    if (digit >= '0' && digit <= '9') {
        return digit - '0';
    }
    const uint8_t letter = ascii_lower(digit);
    return letter >= 'a' && letter <= 'f' ? letter - 'a' + 10 : -1;
}

int hex_byte_at(struct bytes text, size_t at) {
    if (at + 2 > text.length) {
        return -1;
    }
    const int high = hex_value(text.data[at]);
    const int low = hex_value(text.data[at + 1]);
    return high >= 0 && low >= 0 ? 16 * high + low : -1;
}

int word_index(struct bytes word, const char *words) {
    struct bytes rest = bytes_of(words);
    for (int index = 0; rest.length > 0; index++) {
        const struct bytes next = take_until(&rest, ' ');
        if (next.length == word.length &&
            strncasecmp((const char *)next.data, (const char *)word.data, word.length) == 0) {
            return index;
        }
    }
    return -1;
}

struct bytes trimmed(struct bytes text) {
    while (text.length > 0 && text.data[0] <= ' ') {
        text = bytes_slice(text, 1, text.length);
    }
    while (text.length > 0 && text.data[text.length - 1] <= ' ') {
        text.length--;
    }
    return text;
}

struct bytes take_until(struct bytes *text, uint8_t separator) {
    const uint8_t *end = memchr(text->data, separator, text->length);
    const struct bytes taken = {text->data, end ? (size_t)(end - text->data) : text->length};
    *text = bytes_slice(*text, taken.length + (end != NULL), text->length);
    return taken;
}

void buffer_grow(struct buffer *buffer, size_t extra) {
    buffer->data = xgrow(buffer->data, &buffer->capacity, buffer->length + max_size(extra, 1), 1);
}

bool buffer_try_reserve(struct buffer *buffer, size_t extra) {
    if (extra <= buffer->capacity - buffer->length) {
        return true;
    }
    const size_t capacity = buffer->length + max_size(extra, buffer->length / 2);
    uint8_t *data = realloc(buffer->data, capacity);
    if (data) {
        buffer->data = data;
        buffer->capacity = capacity;
    }
    return data != NULL;
}

void buffer_printf(struct buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length <= 0) {
        return;
    }
    const size_t room = (size_t)length + 1;
    va_start(arguments, format);
    vsnprintf((char *)buffer_reserve(buffer, room), room, format, arguments);
    va_end(arguments);
    buffer->length += (size_t)length;
}

const char *buffer_text(struct buffer *buffer) {
    *buffer_reserve(buffer, 1) = '\0';
    return (const char *)buffer->data;
}

void buffer_drop_front(struct buffer *buffer, size_t count) {
    if (count > 0) {
        buffer->length -= count;
        memmove(buffer->data, buffer->data + count, buffer->length);
    }
}

void buffer_free(struct buffer *buffer) {
    free(buffer->data);
    *buffer = (struct buffer){0};
}

#include "input/archive/warc/header.h"

#include "input/stream/fields.h"

#include <strings.h>

size_t header_end(struct source *source, size_t start) {
    size_t at = start;
    for (struct bytes head;
         (head = first_bytes(source_peek(source, at + 1), LARGEST_HEADER)).length > at;) {
        for (; at < head.length; at++) {
            if (head.data[at] == '\n' && at > start + 1 &&
                head.data[at - (head.data[at - 1] == '\r' ? 2 : 1)] == '\n') {
                return at + 1;
            }
        }
    }
    return 0;
}

bool value_starts_with(struct bytes value, const char *word) {
    return value.length >= strlen(word) &&
           strncasecmp((const char *)value.data, word, strlen(word)) == 0;
}

bool value_is(struct bytes value, const char *word) {
    return value.length == strlen(word) && value_starts_with(value, word);
}

/* A line that starts with a blank continues the field. */
static struct bytes take_field(struct bytes *header) {
    const uint8_t *start = header->data;
    do {
        take_until(header, '\n');
    } while (header->length > 0 && (header->data[0] == ' ' || header->data[0] == '\t'));
    return (struct bytes){start, (size_t)(header->data - start)};
}

bool header_next_field(struct bytes *header, const char *name, struct bytes *value) {
    while (header->length > 0) {
        struct bytes field = take_field(header);
        if (value_is(trimmed(take_until(&field, ':')), name)) {
            *value = trimmed(field);
            return true;
        }
    }
    return false;
}

struct bytes header_field(struct bytes header, const char *name) {
    struct bytes value;
    return header_next_field(&header, name, &value) ? value : bytes_of("");
}

struct bytes value_take_item(struct bytes *list) {
    struct bytes item = take_until(list, ',');
    return trimmed(take_until(&item, ';'));
}

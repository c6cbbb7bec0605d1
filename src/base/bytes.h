/* Borrowed and owned runs of bytes. Neither ends in NUL: text may hold any byte. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define KIB ((size_t)1 << 10)
#define MIB ((size_t)1 << 20)
#define GIB ((uint64_t)1 << 30)

/* A byte times this is in every byte of a word. */
#define EACH_BYTE (UINT64_MAX / UINT8_MAX)

/* 2^64 over the golden ratio. Multiplying by it mixes every bit into the high ones. */
#define GOLDEN_MULTIPLIER UINT64_C(0x9e3779b97f4a7c15)

#define UTF8_MARK "\xef\xbb\xbf"

enum { BYTE_VALUES = 256 };

struct bytes {
    const uint8_t *data;
    size_t length;
};

/* Offsets in some bytes; end is one past the last. */
struct span {
    size_t start;
    size_t end;
};

/* Grows on demand. All zeros is an empty buffer. */
struct buffer {
    uint8_t *data;
    size_t length;
    size_t capacity;
};

static inline size_t min_size(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t max_size(size_t a, size_t b) {
    return a > b ? a : b;
}

static inline bool ascii_is_letter(uint8_t byte) {
    return (uint8_t)((byte | 0x20) - 'a') < 26;
}

static inline bool ascii_is_digit(uint8_t byte) {
    return byte >= '0' && byte <= '9';
}

static inline bool ascii_is_word(uint8_t byte) {
    return ascii_is_letter(byte) || ascii_is_digit(byte) || byte == '_';
}

static inline uint8_t ascii_lower(uint8_t byte) {
    return ascii_is_letter(byte) ? (uint8_t)(byte | 0x20) : byte;
}

static inline struct bytes bytes_of(const char *text) {
    return (struct bytes){(const uint8_t *)text, strlen(text)};
}

/* An empty buffer has a null pointer, to which C does not let even 0 be added. */
static inline struct bytes bytes_slice(struct bytes whole, size_t start, size_t end) {
    return (struct bytes){start > 0 ? whole.data + start : whole.data, end - start};
}

/* At most the first `length` bytes. */
static inline struct bytes first_bytes(struct bytes data, size_t length) {
    return (struct bytes){data.data, min_size(data.length, length)};
}

static inline bool has_at(struct bytes data, size_t offset, struct bytes part) {
    return data.length >= offset + part.length &&
           (part.length == 0 || memcmp(data.data + offset, part.data, part.length) == 0);
}

static inline bool starts_with(struct bytes data, const char *prefix) {
    return has_at(data, 0, bytes_of(prefix));
}

static inline bool bytes_equal(struct bytes a, struct bytes b) {
    return a.length == b.length && (a.length == 0 || memcmp(a.data, b.data, a.length) == 0);
}

static inline bool bytes_are(struct bytes bytes, const char *text) {
    return bytes_equal(bytes, bytes_of(text));
}

/* What follows the prefix, or NULL if the text does not start with it. */
static inline const char *after_prefix(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static inline bool has_text(struct bytes data, const char *part) {
    return data.length > 0 && memmem(data.data, data.length, part, strlen(part));
}

static inline struct bytes without_utf8_mark(struct bytes text) {
    return starts_with(text, UTF8_MARK) ? bytes_slice(text, strlen(UTF8_MARK), text.length) : text;
}

/* What follows the last slash, or the whole path if it has none. */
static inline const char *last_component(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* The value of two hexadecimal digits at an offset, or -1. */
int hex_byte_at(struct bytes text, size_t at);

/* The place of a word, in any case, among some that spaces separate; or -1. */
int word_index(struct bytes word, const char *words);

/* Without spaces and control characters at either end. */
struct bytes trimmed(struct bytes text);

/* Returns what comes before a separator, and leaves what follows it. */
struct bytes take_until(struct bytes *text, uint8_t separator);

static inline struct bytes buffer_bytes(const struct buffer *buffer) {
    return (struct bytes){buffer->data, buffer->length};
}

void buffer_grow(struct buffer *buffer, size_t extra);

/* For sizes that the input decides: makes room for `extra` more bytes, or returns false. */
bool buffer_try_reserve(struct buffer *buffer, size_t extra);

/* Returns room for `extra` bytes after the contents; the caller adds what it uses to length. */
static inline uint8_t *buffer_reserve(struct buffer *buffer, size_t extra) {
    if (!buffer->data || extra > buffer->capacity - buffer->length) {
        buffer_grow(buffer, extra);
    }
    return buffer->data + buffer->length;
}

static inline void buffer_append(struct buffer *buffer, struct bytes more) {
    if (more.length > 0) {
        memcpy(buffer_reserve(buffer, more.length), more.data, more.length);
        buffer->length += more.length;
    }
}

static inline void buffer_append_byte(struct buffer *buffer, uint8_t byte) {
    *buffer_reserve(buffer, 1) = byte;
    buffer->length++;
}

static inline void buffer_append_text(struct buffer *buffer, const char *text) {
    buffer_append(buffer, bytes_of(text));
}

__attribute__((format(printf, 2, 3))) void buffer_printf(struct buffer *buffer, const char *format,
                                                         ...);

/* The contents as a C string, valid until the buffer next changes. */
const char *buffer_text(struct buffer *buffer);

void buffer_drop_front(struct buffer *buffer, size_t count);
void buffer_free(struct buffer *buffer);

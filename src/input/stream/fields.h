/* Small helpers for binary data: the fields of headers, signatures, and samples. */
#pragma once

#include "base/bytes.h"

static inline uint16_t little16(const uint8_t *at) {
    return (uint16_t)(at[0] | at[1] << 8);
}

static inline uint16_t big16(const uint8_t *at) {
    return (uint16_t)(at[0] << 8 | at[1]);
}

static inline uint32_t little32(const uint8_t *at) {
    return little16(at) | (uint32_t)little16(at + 2) << 16;
}

static inline uint32_t big32(const uint8_t *at) {
    return (uint32_t)big16(at) << 16 | big16(at + 2);
}

static inline uint64_t little64(const uint8_t *at) {
    return little32(at) | (uint64_t)little32(at + 4) << 32;
}

static inline uint8_t *put_little32(uint8_t *at, uint32_t value) {
    for (int i = 0; i < 4; i++) {
        *at++ = (uint8_t)(value >> 8 * i);
    }
    return at;
}

static inline uint8_t *put_little64(uint8_t *at, uint64_t value) {
    return put_little32(put_little32(at, (uint32_t)value), (uint32_t)(value >> 32));
}

/* Initialises a struct bytes from a string literal, which may hold NULs. */
#define MAGIC(literal)                                                                             \
    { (const uint8_t *)(literal), sizeof(literal) - 1 }

/* Whether data is too short to hold magic at its start, but agrees with it so far. */
static inline bool falls_short_of(struct bytes data, struct bytes magic) {
    return data.length < magic.length && has_at(magic, 0, data);
}

/* The control characters that text has: white space, and the escape of colour codes. */
static inline bool is_spacing(uint32_t code) {
    return (code >= '\t' && code <= '\r') || code == '\033';
}

static inline bool has_byte(struct bytes data, uint8_t byte) {
    return data.length > 0 && memchr(data.data, byte, data.length);
}

/* For libraries whose input pointer lacks const, though they only read through it. */
static inline void *unconst(const void *input) {
    union {
        const void *given;
        void *taken;
    } pointer = {input};
    return pointer.taken;
}

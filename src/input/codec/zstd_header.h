/* The header of a zstd frame (RFC 8878). */
#pragma once

#include "base/bytes.h"

enum { ZSTD_LONGEST_HEADER = 18 };

struct zstd_header {
    size_t size;
    uint64_t text_size; /* 0 if it is not stated */
    uint64_t window;    /* rounded up to a power of two, as the library's limit is one */
    bool has_checksum;
};

/* If `size` comes out longer than the head, the rest means nothing. */
struct zstd_header zstd_header_read(struct bytes head);

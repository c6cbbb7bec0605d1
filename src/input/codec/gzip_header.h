/* Stepping over the header of a gzip stream (RFC 1952), however it is split. */
#pragma once

#include "base/bytes.h"

/* All zeros is the start. */
struct gzip_header {
    size_t seen;
    size_t extra_length;
    unsigned fields; /* flags of the optional fields still to come */
    unsigned crc_seen;
};

bool gzip_header_is_done(const struct gzip_header *header);

/* Returns false if the byte cannot be next in a header. */
bool gzip_header_accept(struct gzip_header *header, uint8_t byte);

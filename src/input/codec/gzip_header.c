#include "input/codec/gzip_header.h"

enum {
    METHOD_AT = 2,
    FLAGS_AT = 3,
    FIXED_HEADER = 10,
    METHOD_DEFLATE = 8,

    FLAG_HEADER_CRC = 0x02,
    FLAG_EXTRA = 0x04,
    FLAG_NAME = 0x08,
    FLAG_COMMENT = 0x10,
    FLAGS_RESERVED = 0xe0,
    FLAGS_WITH_FIELDS = FLAG_HEADER_CRC | FLAG_EXTRA | FLAG_NAME | FLAG_COMMENT,
};

bool gzip_header_is_done(const struct gzip_header *header) {
    return header->seen >= FIXED_HEADER && header->fields == 0;
}

bool gzip_header_accept(struct gzip_header *header, uint8_t byte) {
    const size_t at = header->seen++;
    if (at == FLAGS_AT) {
        header->fields = byte & FLAGS_WITH_FIELDS;
        return (byte & FLAGS_RESERVED) == 0;
    }
    if (at < FIXED_HEADER) {
        return at != METHOD_AT || byte == METHOD_DEFLATE;
    }
    unsigned finished = 0;
    if (header->fields & FLAG_EXTRA) {
        if (at < FIXED_HEADER + 2) {
            header->extra_length |= (size_t)byte << (8 * (at - FIXED_HEADER));
        }
        finished = header->seen == FIXED_HEADER + 2 + header->extra_length ? FLAG_EXTRA : 0;
    } else if (header->fields & (FLAG_NAME | FLAG_COMMENT)) {
        const unsigned string = header->fields & FLAG_NAME ? FLAG_NAME : FLAG_COMMENT;
        finished = byte == '\0' ? string : 0;
    } else if (++header->crc_seen == 2) {
        finished = FLAG_HEADER_CRC;
    }
    header->fields &= ~finished;
    return true;
}

#include "input/codec/zstd_header.h"

enum { SIGNATURE = 4, FLAG_CHECKSUM = 0x04, FLAG_SINGLE_SEGMENT = 0x20 };

struct zstd_header zstd_header_read(struct bytes head) {
    static const uint8_t dictionary_fields[] = {0, 1, 2, 4};
    uint8_t bytes[ZSTD_LONGEST_HEADER] = {0};
    memcpy(bytes, head.data, min_size(head.length, sizeof bytes));
    const uint8_t flags = bytes[SIGNATURE];
    const bool single_segment = flags & FLAG_SINGLE_SEGMENT;
    const size_t size_at = SIGNATURE + (single_segment ? 1U : 2U) + dictionary_fields[flags & 3];
    const size_t size_field = flags >> 6 ? (size_t)1 << (flags >> 6) : single_segment;
    struct zstd_header header = {.size = size_at + size_field,
                                 .has_checksum = flags & FLAG_CHECKSUM};
    for (size_t i = size_field; i-- > 0;) {
        header.text_size = header.text_size << 8 | bytes[size_at + i];
    }
    header.text_size += size_field == 2 ? 256 : 0;

    const uint8_t descriptor = bytes[SIGNATURE + 1];
    header.window = single_segment ? KIB : (uint64_t)KIB << ((descriptor + 7) >> 3);
    while (single_segment && header.window < header.text_size && header.window < GIB) {
        header.window *= 2;
    }
    return header;
}

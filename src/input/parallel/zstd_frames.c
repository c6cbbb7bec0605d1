/* Finding the frames of a zstd file (RFC 8878). A frame does not state its packed size, so that is
 * summed from the headers of the small blocks inside it. */
#include "input/parallel/splitter.h"

#ifdef ZSTD_SONAME

#include "input/codec/zstd_header.h"
#include "input/stream/fields.h"

enum {
    SIGNATURE = 4,
    CHECKSUM = 4,

    INNER_HEADER = 3,
    INNER_RUN = 1,
    INNER_COMPRESSED = 2,
    INNER_TEXT_LIMIT = 1 << 17,
};

static enum format skip_to_frame(struct splitter *splitter) {
    enum { SKIPPABLE_HEADER = SIGNATURE + 4 };
    enum format format;
    uint8_t header[SKIPPABLE_HEADER];
    while ((format = splitter_next_stream(splitter)) == FORMAT_SKIPPABLE &&
           splitter_look(splitter, 0, header, sizeof header)) {
        source_seek(splitter->file,
                    source_tell(splitter->file) + sizeof header + little32(header + SIGNATURE));
    }
    return format;
}

static bool find(struct splitter *splitter) {
    if (skip_to_frame(splitter) != FORMAT_ZSTD) {
        return false;
    }
    const struct zstd_header header =
        zstd_header_read(source_peek(splitter->file, ZSTD_LONGEST_HEADER));
    struct packed_block *frame = &splitter->next;
    *frame = (struct packed_block){header.size, header.text_size, header.window};
    const bool states_size = frame->text_size > 0;
    for (bool last = false; !last;) {
        uint8_t inner[sizeof(uint32_t)] = {0};
        if (splitter_is_oversized(frame) ||
            !splitter_look(splitter, frame->size, inner, INNER_HEADER)) {
            return false;
        }
        const uint32_t type = inner[0] >> 1 & 3;
        const uint32_t size = little32(inner) >> 3;
        last = inner[0] & 1;
        frame->size += INNER_HEADER + (type == INNER_RUN ? 1 : size);
        if (!states_size) {
            frame->text_size += type == INNER_COMPRESSED ? INNER_TEXT_LIMIT : size;
        }
    }
    frame->size += header.has_checksum ? CHECKSUM : 0;
    return true;
}

const struct splitter_kind splitter_zstd = {
    .format = FORMAT_ZSTD,
    .struct_size = sizeof(struct splitter),
    .is_quick = true,
    .find = find,
};

#endif

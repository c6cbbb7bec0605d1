/* The files of lzop: a header, then blocks of LZO1X that each state their sizes and checksums.
 * libarchive, where it lacks liblzo2, would run the lzop program for them. */
#include "input/codec/codec.h"

#include "input/codec/checksum.h"
#include "input/codec/lzop/lzo1x.h"
#include "input/stream/fields.h"

enum {
    TEXT_ADLER32 = 0x1,
    PACKED_ADLER32 = 0x2,
    HAS_EXTRA_FIELD = 0x40,
    TEXT_CRC32 = 0x100,
    PACKED_CRC32 = 0x200,
    HAS_FILTER = 0x800,
    HEADER_CRC32 = 0x1000,
};

enum { FIELD = 4, LAST_METHOD = 3, LAST_FILTER = 16, LARGEST_BLOCK = 32 << 20 };

struct state {
    struct memory_claim *memory;
    bool has_header;
    uint32_t flags;
    uint32_t filter; /* each byte is stored less the one this far back; or 0 */
    enum codec_result after_text;
    struct bytes undelivered;
    struct buffer text;
};

static enum codec_result start(void *opaque, struct memory_claim *memory) {
    struct state *state = opaque;
    *state = (struct state){.memory = memory, .text = state->text};
    return CODEC_MORE;
}

static enum codec_result read_header(struct state *state, struct codec_io *io) {
    enum { VERSION_AT = 9, LONG_FORM = 0x0940, SHORTEST = 31 };
    const struct bytes header = io->input;
    if (header.length < SHORTEST) {
        return CODEC_MORE;
    }
    /* The long form adds the version needed, the level and the high half of the time. */
    const bool is_long = big16(header.data + VERSION_AT) >= LONG_FORM;
    const size_t method_at = VERSION_AT + (is_long ? 6 : 4);
    const size_t flags_at = method_at + (is_long ? 2 : 1);
    state->flags = big32(header.data + flags_at);
    state->filter = state->flags & HAS_FILTER ? big32(header.data + flags_at + FIELD) : 0;
    const size_t fields = (is_long ? 4U : 3U) + (state->flags & HAS_FILTER ? 1U : 0U);
    const size_t name_at = flags_at + FIELD * fields;
    if (header.length <= name_at || header.length < name_at + 1 + header.data[name_at] + FIELD) {
        return CODEC_MORE;
    }
    const size_t sum_at = name_at + 1 + header.data[name_at];
    const struct bytes summed = bytes_slice(header, VERSION_AT, sum_at);
    const uint32_t sum = state->flags & HEADER_CRC32 ? checksum_crc32(CRC32_START, summed)
                                                     : checksum_adler32(ADLER32_START, summed);
    if (sum != big32(header.data + sum_at)) {
        return CODEC_CORRUPT;
    }
    if (header.data[method_at] > LAST_METHOD || state->filter > LAST_FILTER ||
        state->flags & HAS_EXTRA_FIELD) {
        return CODEC_UNSUPPORTED;
    }
    codec_advance(io, sum_at + FIELD, 0);
    state->has_header = true;
    return CODEC_MORE;
}

static bool sums_hold(uint32_t flags, const uint8_t *sums, struct bytes text) {
    if (flags & TEXT_ADLER32) {
        if (checksum_adler32(ADLER32_START, text) != big32(sums)) {
            return false;
        }
        sums += FIELD;
    }
    return !(flags & TEXT_CRC32) || checksum_crc32(CRC32_START, text) == big32(sums);
}

static enum codec_result decode_block(struct state *state, const uint8_t *sums, struct bytes packed,
                                      size_t size) {
    if (!buffer_try_reserve(&state->text, size)) {
        return CODEC_NO_MEMORY;
    }
    uint8_t *text = state->text.data;
    if (packed.length == size) {
        memcpy(text, packed.data, size);
    } else if (!lzo1x_decode(packed, text, size)) {
        return CODEC_CORRUPT;
    }
    for (size_t i = state->filter; state->filter > 0 && i < size; i++) {
        text[i] = (uint8_t)(text[i] + text[i - state->filter]);
    }
    state->undelivered = (struct bytes){text, size};
    if (!sums_hold(state->flags, sums, state->undelivered)) {
        state->after_text = CODEC_BAD_CHECKSUM;
    }
    return CODEC_MORE;
}

/* The sums of the packed data are passed over: those of the text show the same damage. */
static enum codec_result read_block(struct state *state, struct codec_io *io) {
    enum { SIZES = 2 * FIELD };
    const struct bytes block = io->input;
    if (block.length >= FIELD && big32(block.data) == 0) {
        codec_advance(io, FIELD, 0);
        return CODEC_END;
    }
    if (block.length < SIZES) {
        return CODEC_MORE;
    }
    const size_t size = big32(block.data);
    const size_t packed_size = big32(block.data + FIELD);
    if (size > LARGEST_BLOCK || packed_size > size) {
        return CODEC_CORRUPT;
    }
    if (!claim_window(state->memory, size + packed_size)) {
        return CODEC_OVER_LIMIT;
    }
    const uint32_t sums =
        TEXT_ADLER32 | TEXT_CRC32 | (packed_size < size ? PACKED_ADLER32 | PACKED_CRC32 : 0U);
    const size_t start = SIZES + FIELD * (size_t)__builtin_popcount(state->flags & sums);
    if (block.length < start + packed_size) {
        return CODEC_MORE;
    }
    codec_advance(io, start + packed_size, 0);
    return decode_block(state, block.data + SIZES, bytes_slice(block, start, start + packed_size),
                        size);
}

static enum codec_result step(void *opaque, struct codec_io *io) {
    struct state *state = opaque;
    if (codec_deliver(io, &state->undelivered)) {
        return CODEC_MORE;
    }
    if (state->after_text != CODEC_MORE) {
        return state->after_text;
    }
    return state->has_header ? read_block(state, io) : read_header(state, io);
}

static void release(void *opaque) {
    buffer_free(&((struct state *)opaque)->text);
}

const struct codec codec_lzop = {NULL, sizeof(struct state), start, step, NULL, release};

/* gzip through ISA-L: the fast path. The header is skipped here, because isal_inflate forgets its
 * flags when the header is split between two calls. */
#include "input/codec/codec.h"

#ifdef ISAL_SONAME

#include <isa-l/igzip_lib.h>

#define FUNCTIONS(F) F(isal_inflate_init) F(isal_inflate)
DYNLIB(isal, ISAL_SONAME, FUNCTIONS);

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

struct header {
    size_t seen;
    size_t extra_length;
    unsigned fields; /* flags of the optional fields still to come */
    unsigned crc_seen;
};

struct state {
    struct header header;
    int failure; /* held back until the bytes before it are delivered */
    struct inflate_state inflate;
};

static enum codec_result start(void *opaque, uint64_t memory_limit) {
    (void)memory_limit;
    struct state *state = opaque;
    state->header = (struct header){0};
    state->failure = 0;
    isal.isal_inflate_init(&state->inflate);
    state->inflate.crc_flag = ISAL_GZIP_NO_HDR_VER;
    return CODEC_MORE;
}

static bool header_is_done(const struct header *header) {
    return header->seen >= FIXED_HEADER && header->fields == 0;
}

/* Returns false if the byte cannot be next in a header. */
static bool header_accept(struct header *header, uint8_t byte) {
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

/* ISA-L decodes into a window of its own first. On an error it gives up on the part of the window
 * that did not fit the output. */
static enum codec_result deliver_before_failure(struct state *state, struct codec_io *io) {
    struct inflate_state *inflate = &state->inflate;
    const int32_t held = inflate->tmp_out_valid - inflate->tmp_out_processed;
    if (held > 0) {
        const size_t count = min_size((size_t)held, io->room);
        memcpy(io->output, inflate->tmp_out_buffer + inflate->tmp_out_processed, count);
        inflate->tmp_out_processed += (int32_t)count;
        codec_advance(io, 0, count);
        if (count < (size_t)held) {
            return CODEC_MORE;
        }
    }
    return state->failure == ISAL_INCORRECT_CHECKSUM ? CODEC_BAD_CHECKSUM : CODEC_CORRUPT;
}

static enum codec_result step(void *opaque, struct codec_io *io) {
    struct state *state = opaque;
    struct inflate_state *inflate = &state->inflate;
    for (; !header_is_done(&state->header); codec_advance(io, 1, 0)) {
        if (io->input.length == 0) {
            return CODEC_MORE;
        }
        if (!header_accept(&state->header, io->input.data[0])) {
            return CODEC_CORRUPT;
        }
    }
    if (state->failure == 0) {
        inflate->next_in = codec_unconst(io->input.data);
        inflate->avail_in = (uint32_t)io->input.length;
        inflate->next_out = io->output;
        inflate->avail_out = (uint32_t)io->room;
        state->failure = isal.isal_inflate(inflate);
        codec_advance(io, io->input.length - inflate->avail_in, io->room - inflate->avail_out);
    }
    if (state->failure != 0) {
        return deliver_before_failure(state, io);
    }
    return inflate->block_state == ISAL_BLOCK_FINISH ? CODEC_END : CODEC_MORE;
}

const struct codec codec_isal = {&isal_library, sizeof(struct state), start, step, NULL, NULL};

#endif

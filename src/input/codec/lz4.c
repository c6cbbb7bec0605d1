/* lz4 frames, and the legacy format that Linux still uses for its images. */
#include "input/codec/codec.h"

#ifdef LZ4_SONAME

#include "input/stream/fields.h"

#include <lz4.h>
#include <lz4frame.h>

#define FUNCTIONS(F)                                                                               \
    F(LZ4F_createDecompressionContext)                                                             \
    F(LZ4F_freeDecompressionContext)                                                               \
    F(LZ4F_decompress) F(LZ4F_isError) F(LZ4F_getErrorName) F(LZ4_decompress_safe)
DYNLIB(lz4, LZ4_SONAME, FUNCTIONS);

enum { BLOCK_HEADER = 4 };

struct frame {
    LZ4F_dctx *context;
};

static enum codec_result frame_result(size_t status) {
    if (!lz4.LZ4F_isError(status)) {
        return status == 0 ? CODEC_END : CODEC_MORE;
    }
    /* The error codes themselves are not part of the stable interface. */
    const char *name = lz4.LZ4F_getErrorName(status);
    if (strstr(name, "allocation")) {
        return CODEC_NO_MEMORY;
    }
    return strstr(name, "Checksum") ? CODEC_BAD_CHECKSUM : CODEC_CORRUPT;
}

static enum codec_result start_frame(void *state, struct memory_claim *memory) {
    claim_fixed(memory, 8 * MIB); /* for the largest block, packed and not */
    struct frame *frame = state;
    if (!frame->context) {
        lz4.LZ4F_createDecompressionContext(&frame->context, LZ4F_VERSION);
    }
    return frame->context ? CODEC_MORE : CODEC_NO_MEMORY;
}

/* A call that fails does not say how much it wrote first. So a call either writes out what is left
 * of the last block, or is given no more input than the next block, without the header after it. */
static enum codec_result step_frame(void *state, struct codec_io *io) {
    const struct frame *frame = state;
    size_t consumed = 0;
    size_t produced = io->room;
    size_t wanted =
        lz4.LZ4F_decompress(frame->context, io->output, &produced, io->input.data, &consumed, NULL);
    if (produced == 0 && frame_result(wanted) == CODEC_MORE) {
        consumed = min_size(io->input.length, wanted > BLOCK_HEADER ? wanted - BLOCK_HEADER : 1);
        produced = io->room;
        wanted = lz4.LZ4F_decompress(frame->context, io->output, &produced, io->input.data,
                                     &consumed, NULL);
    }
    codec_advance(io, consumed, produced);
    return frame_result(wanted);
}

static void release_frame(void *state) {
    const struct frame *frame = state;
    lz4.LZ4F_freeDecompressionContext(frame->context);
}

const struct codec codec_lz4 = {&lz4_library, sizeof(struct frame), start_frame, step_frame,
                                NULL,         release_frame};

enum { LEGACY_MAGIC = 0x184c2102, LEGACY_BLOCK = 8 << 20 };

struct legacy {
    size_t block_size; /* 0 between blocks */
    size_t gathered;
    struct bytes undelivered;
    char block[LZ4_COMPRESSBOUND(LEGACY_BLOCK)];
    char text[LEGACY_BLOCK];
};

static enum codec_result start_legacy(void *state, struct memory_claim *memory) {
    memset(state, 0, offsetof(struct legacy, block));
    return claim_window(memory, sizeof(struct legacy)) ? CODEC_MORE : CODEC_OVER_LIMIT;
}

/* The format has no end mark. Another stream shows by a signature too large for a block's size. */
static enum codec_result read_block_size(struct legacy *legacy, struct codec_io *io) {
    if (io->input.length < BLOCK_HEADER) {
        return CODEC_MORE;
    }
    const uint32_t size = little32(io->input.data);
    if (size != LEGACY_MAGIC && size > sizeof legacy->block) {
        const enum format next = sniff_signature(first_bytes(io->input, BLOCK_HEADER), true);
        return next == FORMAT_TEXT ? CODEC_CORRUPT : CODEC_END;
    }
    legacy->block_size = size == LEGACY_MAGIC ? 0 : size;
    codec_advance(io, BLOCK_HEADER, 0);
    return CODEC_MORE;
}

static enum codec_result step_legacy(void *state, struct codec_io *io) {
    struct legacy *legacy = state;
    if (codec_deliver(io, &legacy->undelivered)) {
        return CODEC_MORE;
    }
    if (legacy->block_size == 0) {
        return read_block_size(legacy, io);
    }
    const size_t count = min_size(io->input.length, legacy->block_size - legacy->gathered);
    memcpy(legacy->block + legacy->gathered, io->input.data, count);
    legacy->gathered += count;
    codec_advance(io, count, 0);
    if (legacy->gathered == legacy->block_size) {
        const int decoded = lz4.LZ4_decompress_safe(legacy->block, legacy->text,
                                                    (int)legacy->block_size, LEGACY_BLOCK);
        if (decoded < 0) {
            return CODEC_CORRUPT;
        }
        legacy->undelivered = (struct bytes){(const uint8_t *)legacy->text, (size_t)decoded};
        legacy->block_size = legacy->gathered = 0;
    }
    return CODEC_MORE;
}

static bool legacy_may_end(const void *state) {
    const struct legacy *legacy = state;
    return legacy->block_size == 0;
}

const struct codec codec_lz4_legacy = {&lz4_library, sizeof(struct legacy), start_legacy,
                                       step_legacy,  legacy_may_end,        NULL};

#endif

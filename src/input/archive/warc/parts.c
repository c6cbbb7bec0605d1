#include "input/archive/warc/parts.h"

#include "input/archive/warc/header.h"
#include "input/signature.h"
#include "input/stream/fields.h"

#include <ctype.h>

#define LARGEST_PEEK (4 * MIB)

struct block {
    struct source source;
    struct source *input;
};

static struct bytes lend_block(struct source *source) {
    struct source *input = ((struct block *)source)->input;
    const uint64_t left = source->size - source->produced;
    const struct bytes taken = left > 0 ? source_take(input, left) : (struct bytes){0};
    if (taken.length == 0 && left > 0) {
        source_blame(input, &source->fault);
        fault_raise(&source->fault, SEVERITY_ERROR, "warc: " CAUSE_TRUNCATED);
    }
    return taken;
}

struct source *block_open(struct source *input, uint64_t size) {
    static const struct source_kind kind = {.lend = lend_block};
    struct block *block = source_filter(sizeof *block, &kind, input);
    block->input = input;
    block->source.size = size;
    return &block->source;
}

/* The byte that is this far ahead, or -1. */
static int byte_ahead(struct source *source, size_t at) {
    const struct bytes head = source_peek(source, at + 1);
    return at < head.length ? head.data[at] : -1;
}

/* The offset after the line end that is at this one, or 0 if none is. */
static size_t after_line_end(struct source *source, size_t at) {
    at += byte_ahead(source, at) == '\r';
    return byte_ahead(source, at) == '\n' ? at + 1 : 0;
}

/* Reads the line at an offset that gives a chunk's size in hexadecimal, and perhaps extensions.
 * Returns the offset after it, or 0 if it is no such line. */
static size_t read_chunk_line(struct source *block, size_t start, uint64_t *size) {
    const size_t limit = start + LARGEST_HEADER;
    size_t at = start;
    *size = 0;
    for (int byte; at < limit && *size >> 59 == 0 && isxdigit(byte = byte_ahead(block, at)); at++) {
        *size = *size * 16 + (unsigned)(byte <= '9' ? byte - '0' : tolower(byte) - 'a' + 10);
    }
    if (at == start) {
        return 0;
    }
    while (at < limit && isblank(byte_ahead(block, at))) {
        at++;
    }
    if (byte_ahead(block, at) == ';') {
        while (at < limit && byte_ahead(block, at) >= 0 && byte_ahead(block, at) != '\n') {
            at++;
        }
    }
    return after_line_end(block, at);
}

/* Whether a chunk whose data starts at this offset ends where it says, and before another. */
static bool chunk_is_sound(struct source *block, size_t data, uint64_t size) {
    const size_t next = after_line_end(block, data + (size_t)size);
    return next > 0 && (next == data + size + 2 || read_chunk_line(block, next, &size) > 0);
}

enum chunking chunking_of(struct source *block) {
    uint64_t size;
    const size_t data = read_chunk_line(block, 0, &size);
    if (data == 0) {
        return CHUNKS_NONE;
    }
    const uint64_t left = block->size - source_tell(block) - data;
    if (size == 0) {
        return left == 0 || header_end(block, 0) == data + left ? CHUNKS_SURE : CHUNKS_DOUBTFUL;
    }
    if (size < left && (size > LARGEST_PEEK || chunk_is_sound(block, data, size))) {
        return CHUNKS_SURE;
    }
    /* If these are chunks, they are cut short or damaged. Only text can do without joining. */
    const struct bytes head = source_peek(block, data + SNIFF_COMPRESSED_SIZE);
    return reads_as_text(first_bytes(bytes_slice(head, data, head.length), SNIFF_COMPRESSED_SIZE))
               ? CHUNKS_DOUBTFUL
               : CHUNKS_SURE;
}

struct chunks {
    struct source source;
    struct source *block;
    uint64_t left; /* of the chunk */
    bool is_damaged;
    bool *is_whole;
};

static void start_chunk(struct chunks *chunks) {
    struct source *block = chunks->block;
    const bool is_first = chunks->source.produced == 0;
    const size_t line = is_first ? 0 : after_line_end(block, 0);
    const size_t data = is_first || line > 0 ? read_chunk_line(block, line, &chunks->left) : 0;
    if (data > 0) {
        source_consume(block, data);
        *chunks->is_whole = chunks->left == 0;
    } else {
        chunks->left = UINT64_MAX;
        chunks->is_damaged = byte_ahead(block, line) >= 0;
    }
}

static struct bytes lend_chunks(struct source *source) {
    struct chunks *chunks = (struct chunks *)source;
    if (chunks->left == 0) {
        start_chunk(chunks);
    }
    if (*chunks->is_whole) {
        return (struct bytes){0};
    }
    const struct bytes taken = source_take(chunks->block, chunks->left);
    chunks->left -= taken.length;
    if (taken.length == 0) {
        source_blame(chunks->block, &source->fault);
        fault_raise(&source->fault, chunks->is_damaged ? SEVERITY_ERROR : SEVERITY_WARNING,
                    "http: %s",
                    chunks->is_damaged ? "damaged chunk; the rest is searched as it is"
                                       : CAUSE_NO_END_MARK);
    }
    return taken;
}

struct source *chunks_open(struct source *block, bool *is_whole) {
    static const struct source_kind kind = {.lend = lend_chunks};
    struct chunks *chunks = source_filter(sizeof *chunks, &kind, block);
    chunks->block = block;
    chunks->is_whole = is_whole;
    *is_whole = false;
    return &chunks->source;
}

/* Reads no further than it must, since the input may be live. */
bool starts_record(struct source *input) {
    static const struct bytes signature = MAGIC(SIGNATURE_WARC);
    enum format format = FORMAT_UNDECIDED;
    for (size_t wanted = 1; format == FORMAT_UNDECIDED;) {
        const struct bytes head = source_peek(input, wanted);
        const bool may_be = has_at(head, 0, signature) || falls_short_of(head, signature);
        format = may_be ? sniff_signature(head, head.length >= wanted) : FORMAT_TEXT;
        wanted = head.length + 1;
    }
    return format == FORMAT_WARC;
}

struct gap {
    struct source source;
    struct source *input;
    const char *damage;
};

static struct bytes lend_gap(struct source *source) {
    struct gap *gap = (struct gap *)source;
    struct source *input = gap->input;
    const bool at_record = source->produced > 0 && starts_record(input);
    const struct bytes rest = source_peek(input, 1);
    if (!at_record && rest.length > 0) {
        const uint8_t *next = memchr(rest.data + 1, SIGNATURE_WARC[0], rest.length - 1);
        return source_take(input, next ? (size_t)(next - rest.data) : rest.length);
    }
    source_blame(input, &source->fault);
    if (gap->damage || at_record) {
        fault_raise(&source->fault, SEVERITY_ERROR, "warc: %s",
                    gap->damage ? gap->damage : "other data between records");
    }
    return (struct bytes){0};
}

struct source *gap_open(struct source *input, const char *damage) {
    static const struct source_kind kind = {.lend = lend_gap};
    struct gap *gap = source_filter(sizeof *gap, &kind, input);
    gap->input = input;
    gap->damage = damage;
    return &gap->source;
}

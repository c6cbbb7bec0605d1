#include "input/parallel/splitter.h"

#include "base/alloc.h"
#include "input/stream/file_source.h"

#include <assert.h>

/* xz -T makes blocks of three windows, and pzstd frames of four. */
enum { WINDOWS_PER_BLOCK = 4 };
#define LARGE_BLOCK (64 * MIB)
#define LARGEST_BLOCK (256 * MIB)

static const struct splitter_kind *kind_for(enum format format) {
    switch (format) {
    case FORMAT_GZIP:
        return &splitter_bgzf;
#ifdef BZIP2_SONAME
    case FORMAT_BZIP2:
        return &splitter_bzip2;
#endif
#ifdef LZMA_SONAME
    case FORMAT_XZ:
        return &splitter_xz;
#endif
#ifdef ZSTD_SONAME
    case FORMAT_SKIPPABLE: /* pzstd puts one before each frame */
    case FORMAT_ZSTD:
        return &splitter_zstd;
#endif
    default:
        return NULL;
    }
}

static void find_next(struct splitter *splitter) {
    splitter->next = (struct packed_block){0};
    splitter->has_next = splitter->kind->find(splitter) && !splitter_is_oversized(&splitter->next);
}

struct splitter *splitter_open(const struct source *file, enum format format) {
    const struct splitter_kind *kind = kind_for(format);
    if (!kind) {
        return NULL;
    }
    struct splitter *splitter = xcalloc(1, kind->struct_size);
    splitter->kind = kind;
    splitter->file = file_source_clone(file);
    splitter->probe = file_source_clone(file);
    splitter->stream_end = source_tell(file);
    source_seek(splitter->file, splitter->stream_end);
    find_next(splitter);
    if (!splitter->has_next) {
        splitter_free(splitter);
        return NULL;
    }
    return splitter;
}

void splitter_take(struct splitter *splitter, struct buffer *stream) {
    assert(splitter->has_next);
    assert(stream->capacity - stream->length >= splitter->next.size + SPLITTER_FRAMING);
    if (splitter->kind->take) {
        splitter->inside_stream = !splitter->kind->take(splitter, stream);
    } else {
        splitter_copy_block(splitter, stream);
    }
    if (!splitter->inside_stream) {
        splitter->stream_end = source_tell(splitter->file);
    }
    find_next(splitter);
}

void splitter_free(struct splitter *splitter) {
    if (splitter->kind->release) {
        splitter->kind->release(splitter);
    }
    source_free(splitter->probe);
    source_free(splitter->file);
    free(splitter);
}

enum format splitter_next_stream(struct splitter *splitter) {
    struct source *file = splitter->file;
    while (source_peek(file, 1).length > 0 && source_drop_padding(file)) {
    }
    const struct bytes head =
        first_bytes(source_peek(file, SNIFF_COMPRESSED_SIZE), SNIFF_COMPRESSED_SIZE);
    return head.length > 0 ? sniff_signature(head, false) : FORMAT_TEXT;
}

bool splitter_look(struct splitter *splitter, uint64_t distance, uint8_t *into, size_t count) {
    const struct bytes at_hand = source_peek(splitter->file, 1);
    if (distance + count <= at_hand.length) {
        memcpy(into, at_hand.data + distance, count);
        return true;
    }
    source_seek(splitter->probe, source_tell(splitter->file) + distance);
    return source_read(splitter->probe, into, count) == count;
}

void splitter_copy_block(struct splitter *splitter, struct buffer *stream) {
    const size_t end = stream->length + (size_t)splitter->next.size;
    for (size_t count = 1; count > 0; stream->length += count) {
        count = source_read(splitter->file, stream->data + stream->length, end - stream->length);
    }
}

bool splitter_is_oversized(const struct packed_block *block) {
    const uint64_t size = block->size > block->text_size ? block->size : block->text_size;
    return size > LARGEST_BLOCK || (size > LARGE_BLOCK && size > WINDOWS_PER_BLOCK * block->window);
}

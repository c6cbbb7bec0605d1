#include "index/chunker.h"

#include "index/keys.h"

void chunker_begin_file(struct chunker *chunker) {
    chunker->file = index_writer_begin_file(chunker->writer);
    chunker->facts = chunker->length = 0;
    chunker->unfolded.length = chunker->folded.length = 0;
}

static void pass_chunk(struct chunker *chunker, struct bytes text) {
    struct chunk chunk = make_filter(text, &chunker->filter);
    chunk.file = chunker->file;
    index_writer_add_chunk(chunker->writer, chunk, chunker->filter.data);
}

void chunker_add(struct chunker *chunker, struct bytes text, bool ends_text) {
    struct buffer *unfolded = &chunker->unfolded;
    struct buffer *folded = &chunker->folded;
    chunker->length += text.length;
    if (unfolded->length > 0) {
        buffer_append(unfolded, text);
        buffer_drop_front(
            unfolded, append_folded(folded, buffer_bytes(unfolded), ends_text, &chunker->facts));
    } else {
        const size_t used = append_folded(folded, text, ends_text, &chunker->facts);
        buffer_append(unfolded, bytes_slice(text, used, text.length));
    }
    size_t start = 0;
    for (; folded->length - start > CHUNK_SIZE; start += CHUNK_SIZE - CHUNK_OVERLAP) {
        /* A search may have to report so long a line. */
        chunker->facts |= memchr(folded->data + start, '\n', CHUNK_SIZE) ? 0U : FILE_IS_OPAQUE;
        pass_chunk(chunker, bytes_slice(buffer_bytes(folded), start, start + CHUNK_SIZE));
    }
    if (start > 0) {
        buffer_drop_front(folded, start);
    }
}

void chunker_end_file(struct chunker *chunker, struct indexed_file file) {
    if (chunker->folded.length >= SHORT_GRAM) {
        pass_chunk(chunker, buffer_bytes(&chunker->folded));
    }
    file.facts |= chunker->facts | (chunker->length >= LONGEST_INDEXED_LINE ? FILE_IS_LARGE : 0U);
    index_writer_end_file(chunker->writer, chunker->file, &file);
}

void chunker_free(struct chunker *chunker) {
    buffer_free(&chunker->unfolded);
    buffer_free(&chunker->folded);
    buffer_free(&chunker->filter);
}

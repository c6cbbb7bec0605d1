#include "search/block.h"

#include "base/alloc.h"
#include "base/diag.h"
#include "base/utf8.h"

#include <stdlib.h>

#define PAGE (4 * KIB)

uint8_t *block_memory(size_t size) {
    void *memory = NULL;
    if (posix_memalign(&memory, PAGE, size) != 0) {
        diag_fatal("memory exhausted");
    }
    return memory;
}

struct block *block_take(struct block **spares) {
    struct block *block = *spares;
    if (!block) {
        return xcalloc(1, sizeof *block);
    }
    *spares = block->next_spare;
    return block;
}

void block_give(struct block **spares, struct block *block) {
    block->next_spare = *spares;
    *spares = block;
}

void blocks_free(struct block *spares) {
    while (spares) {
        struct block *block = block_take(&spares);
        selection_free(&block->selection);
        free(block->storage);
        free(block);
    }
}

void block_break_at_nuls(struct block *block, uint8_t eol) {
    uint8_t *const data = block->data;
    const size_t length = block->length;
    const uint8_t *nul = memchr(data, '\0', length);
    if (!nul) {
        return;
    }
    block->first_nul = (size_t)(nul - data);
    typedef uint8_t chunk __attribute__((vector_size(16)));
    size_t at = block->first_nul;
    for (chunk bytes; length - at >= sizeof bytes; at += sizeof bytes) {
        memcpy(&bytes, data + at, sizeof bytes);
        bytes |= (chunk)(bytes == 0) & eol;
        memcpy(data + at, &bytes, sizeof bytes);
    }
    for (; at < length; at++) {
        data[at] = data[at] ? data[at] : eol;
    }
}

void block_check_encoding(struct block *block) {
    enum { LOOKED_AT = 1024 };
    const struct bytes text = {block->data, block->length};
    /* The block may start or end in the middle of a character. */
    size_t start = 0;
    while (block->offset > 0 && start < min_size(text.length, UTF8_MAX_LENGTH - 1) &&
           utf8_is_continuation(text.data[start])) {
        start++;
    }
    start += ascii_prefix(bytes_slice(text, start, text.length));
    const size_t end = min_size(start + LOOKED_AT, text.length);
    const size_t flaw = start + utf8_valid_prefix(bytes_slice(text, start, end));
    const bool ends_cleanly = end == text.length && (block->last || text.data[end - 1] < 0x80);
    block->foreign = ends_cleanly ? flaw < end : end - flaw >= UTF8_MAX_LENGTH;
}

void block_select(struct block *block, const struct selection_rules *rules, struct finder *finder,
                  bool starts_line) {
    const struct bytes text = {block->data, block->length};
    const size_t end = line_start(text, 0, text.length, rules->eol);
    const size_t start = starts_line || end == 0 ? 0 : line_end(text, 0, rules->eol);
    block->body = (struct span){start, end};
    select_lines(&block->selection, rules, finder, bytes_slice(text, start, end));
}

#include "search/lines/line_block.h"

static void release(struct block *block) {
    selection_free(&((struct line_block *)block)->selection);
    occurrences_free(&((struct line_block *)block)->counted.found);
}

const struct block_kind line_block_kind = {sizeof(struct line_block), release};

void line_block_find_nul(struct line_block *block, bool heeds_nuls) {
    const uint8_t *nul = heeds_nuls ? memchr(block->base.data, '\0', block->base.length) : NULL;
    block->first_nul = nul ? (size_t)(nul - block->base.data) : NO_NUL;
}

void line_block_break_at_nuls(struct line_block *block, uint8_t eol) {
    uint8_t *const data = block->base.data;
    const size_t length = block->base.length;
    typedef uint8_t chunk __attribute__((vector_size(16)));
    size_t at = min_size(block->first_nul, length);
    for (chunk bytes; length - at >= sizeof bytes; at += sizeof bytes) {
        memcpy(&bytes, data + at, sizeof bytes);
        bytes |= (chunk)(bytes == 0) & eol;
        memcpy(data + at, &bytes, sizeof bytes);
    }
    for (; at < length; at++) {
        data[at] = data[at] ? data[at] : eol;
    }
}

void line_block_find_body(struct line_block *block, uint8_t eol) {
    const struct bytes text = line_block_text(block);
    const size_t end = line_start(text, 0, text.length, eol);
    block->body =
        (struct span){block->base.offset == 0 || end == 0 ? 0 : line_end(text, 0, eol), end};
}

void line_block_select(struct line_block *block, const struct selection_rules *rules,
                       struct line_finder *finder) {
    const struct bytes text = line_block_text(block);
    line_block_find_body(block, rules->eol);
    const size_t start = block->body.start;
    const size_t end = block->body.end;
    select_lines(&block->selection, rules, finder, bytes_slice(text, start, end),
                 finder->first_offset + block->base.offset + start,
                 !block->base.last || end < text.length);
}

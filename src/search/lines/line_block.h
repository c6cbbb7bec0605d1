/* A block as the search for lines sees it. The lines wholly inside it, its body, are searched by
 * any thread in any order; the ends are joined to its neighbours' later. */
#pragma once

#include "match/counted/counted_search.h"
#include "search/lines/advice/encoding_hint.h"
#include "search/lines/selection.h"
#include "search/schedule/block.h"

#define NO_NUL SIZE_MAX

struct line_block {
    struct block base;
    size_t first_nul;
    enum text_encoding encoding;
    struct span body;
    struct selection selection;

    /* Under --stats. Unless is_selected, the body and selection must wait for the block's turn. */
    struct counted_block counted;
    bool is_selected;
};

extern const struct block_kind line_block_kind;

static inline struct bytes line_block_text(const struct line_block *block) {
    return (struct bytes){block->base.data, block->base.length};
}

void line_block_find_nul(struct line_block *block, bool heeds_nuls);

/* Then makes every NUL end a line, as GNU grep does in a binary file. */
void line_block_break_at_nuls(struct line_block *block, uint8_t eol);

void line_block_find_body(struct line_block *block, uint8_t eol);

/* Finds the body and selects its lines. */
void line_block_select(struct line_block *block, const struct selection_rules *rules,
                       struct line_finder *finder);

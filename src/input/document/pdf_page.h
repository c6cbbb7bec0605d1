/* From the lines on a page to its paragraphs. A PDF does not say where those end, so that is judged
 * by the layout; in doubt lines are joined, since that loses no match. */
#pragma once

#include "input/document/box.h"
#include "input/document/extraction.h"

struct page_line {
    struct span text; /* its words, with a space after each */
    enum turn turn;
    struct box box; /* turned upright */
    double first_word_width;
    bool has_wide_gap; /* as between the cells of a row */

    /* Set when the page is passed. A block is lines that follow each other closely. */
    struct box block;
    bool starts_block;
};

/* All zeros is empty. */
struct pdf_page {
    struct buffer text;
    struct page_line *lines;
    size_t count;
    size_t capacity;
};

/* Adds its paragraphs to the extraction, and empties it. */
void pdf_page_pass(struct pdf_page *page, struct extraction *extraction);

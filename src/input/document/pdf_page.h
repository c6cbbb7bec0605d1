/* From the lines on a page to its paragraphs. A PDF does not say where those end, so that is judged
 * by the layout; in doubt lines are joined, since that loses no match. */
#pragma once

#include "input/document/extraction.h"

struct box {
    double left;
    double top;
    double right;
    double bottom;
};

struct page_line {
    struct span text; /* its words, with a space after each */
    struct box box;
    struct box block; /* of lines that pdftotext has found to belong together */
    bool starts_block;
    double first_word_width;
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

/* From the words of a PDF, in the order in which they are drawn, to the lines of a page. */
#pragma once

#include "input/document/pdf_page.h"

/* Only a piece of one, if the font changes within it. */
struct pdf_word {
    struct span text;
    struct box box; /* turned upright */
};

/* All zeros is empty. */
struct pdf_line {
    struct buffer text;
    struct pdf_word *words;
    size_t count;
    size_t capacity;
    enum turn turn;
    bool has_right_to_left;
};

/* The word is not empty. If it starts another line, the one so far goes to the page. */
void pdf_line_add(struct pdf_line *line, struct pdf_page *page, struct bytes word, struct box box);

/* Adds it to the page, and empties it. */
void pdf_line_pass(struct pdf_line *line, struct pdf_page *page);

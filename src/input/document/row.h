/* The rows of a sheet, as lines that have the rows' numbers, with tabs between the cells. */
#pragma once

#include "input/document/extraction.h"

/* All zeros is ready for a sheet's first row. Rows and columns count from 0. */
struct row {
    struct buffer text;
    uint64_t tabs;
    uint64_t lines_before;
};

/* Fills `count` cells from this column on. Empty cells and rows cost nothing unless text follows.
 */
void row_add_cells(struct row *row, struct extraction *extraction, uint64_t column,
                   struct bytes text, uint64_t count);
void row_end(struct row *row, struct extraction *extraction, uint64_t number, uint64_t count);

/* Appends a date in ISO 8601, with a space for its T, and without a time of midnight. */
void append_iso_date(struct buffer *out, struct bytes date);

/* A line of a sheet's header or footer, without its fields. Programs put "Page" in every one. */
void add_sheet_margin(struct extraction *extraction, enum aside aside, struct bytes line);

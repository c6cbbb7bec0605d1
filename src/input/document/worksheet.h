/* Excel's sheets, and the strings that they share. Only those are held. */
#pragma once

#include "input/document/date_styles.h"
#include "input/document/row.h"

/* All zeros is ready to be started. */
struct worksheet {
    struct xml_handler handler;
    struct extraction *extraction;
    struct date_styles styles;
    struct buffer strings; /* end to end */
    size_t *string_ends;
    size_t string_count;
    size_t string_capacity;

    struct row row;
    uint64_t row_number;
    uint64_t column;
    uint64_t style;
    char type[sizeof "inlineStr"];
    bool takes_text;
    bool is_phonetic;
    struct buffer value; /* as it is stored */
    struct buffer shown;
};

/* The file of shared strings, and then each sheet's, goes to sheet->handler between these two. */
void worksheet_start(struct worksheet *sheet, struct extraction *extraction);
void worksheet_finish(struct worksheet *sheet);

void worksheet_free(struct worksheet *sheet);

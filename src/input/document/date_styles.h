/* Excel stores a date as a number of days, and only a cell's style says that it is one. */
#pragma once

#include "input/document/xml.h"

enum number_kind { NUMBER_PLAIN, NUMBER_DATE, NUMBER_TIME, NUMBER_DURATION };

/* All zeros knows of no dates. */
struct date_styles {
    struct xml_handler handler;
    struct buffer
        of_format; /* an enum number_kind for each number, or UINT8_MAX if it has no code */
    struct buffer of_style;
    bool is_in_formats;
    bool is_in_styles;
    bool counts_from_1904;
};

/* Returns the handler for a workbook's styles. */
struct xml_handler *date_styles_start(struct date_styles *styles);

/* Appends a stored number: as a date or a time if the style has it so, and otherwise with the 15
 * digits that Excel shows at most. */
void append_styled_number(struct buffer *out, const struct date_styles *styles, uint64_t style,
                          const char *number);

void date_styles_free(struct date_styles *styles);

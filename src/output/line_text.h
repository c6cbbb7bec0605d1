/* The text of a line: trimmed, in its colours, cut to excerpts and made safe for a terminal, as the
 * style asks. */
#pragma once

#include "output/fields.h"

/* Under -v the lines that match are the context. */
static inline enum color_role match_role(const struct styled_format *format) {
    return format->style.invert ? COLOR_CONTEXT_MATCH : COLOR_SELECTED_MATCH;
}

/* Whether a line may be printed other than as it is. */
static inline bool changes_text(const struct style *style) {
    return style->color || style->max_columns > 0 || style->escapes_text || style->trims;
}

/* Any part of the text, without colour. */
void line_text_append_plain(const struct fields *fields, struct bytes text);

void line_text_append_match(const struct fields *fields, struct bytes match);

/* The whole line, with its terminator. */
void line_text_append(const struct fields *fields, const struct line *line, bool selected);

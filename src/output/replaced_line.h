/* A line or passage with its matches replaced. */
#pragma once

#include "search/lines/line_finder.h"

/* Appends the new text, without any terminator that was added to the old. Unless `places` is NULL,
 * adds to it where in `out` each replacement is. */
void append_replaced(struct buffer *out, const struct line *line, struct match_list *places);

static inline struct bytes replacement_of(const struct line *line, size_t match) {
    const struct span span = line->replacements[match];
    return (struct bytes){line->replaced + span.start, span.end - span.start};
}

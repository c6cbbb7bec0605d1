/* --max-columns: which parts of a long line are printed. On a screen, widths are those that the
 * characters take there. Elsewhere each of UTF-8's counts as one, and so does a stray byte. */
#pragma once

#include "base/bytes.h"

/* Steps through the excerpts of a line. Matches that lie close together share one. The excerpts
 * share the width too, but each keeps enough to be read. */
struct excerpts {
    struct bytes text;
    const struct span *matches;
    size_t match_count;
    bool on_screen;
    size_t width; /* of the whole */
    size_t share; /* of one excerpt */
    size_t next_match;
    size_t done; /* the end of the last excerpt */
};

bool is_wider_than(struct bytes text, size_t width, bool on_screen);

/* The matches are by rising start. A line without any has one excerpt, its start. */
struct excerpts excerpts_of(struct bytes text, const struct span *matches, size_t match_count,
                            size_t width, bool on_screen);

/* Gives the next excerpt, which is not empty and may adjoin the last. */
bool excerpts_next(struct excerpts *excerpts, struct span *excerpt);

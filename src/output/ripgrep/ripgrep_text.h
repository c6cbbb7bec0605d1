/* The text of a line in ripgrep's format: trimmed, coloured, or left out for its length. */
#pragma once

#include "output/fields.h"

/* One line of a text, or one match. */
struct shown_text {
    struct bytes text;
    struct span part;           /* with its terminator, if it has one */
    const struct span *matches; /* in the text, by rising start */
    size_t match_count;
    size_t original_count; /* of the whole text, which a line that is left out reports */
    bool selected;
    bool counts_indent; /* in its length, even if that is trimmed */
};

/* Each of these ends the line. The second prints the part as one match. */
void ripgrep_text_append(struct fields *fields, struct shown_text shown, bool keeps_terminator);
void ripgrep_text_append_piece(struct fields *fields, struct shown_text shown);

/* Without its terminator. */
struct span ripgrep_text_body(const struct style *style, struct bytes text, struct span line);

/* Without the white space that --trim drops. */
struct span ripgrep_text_trimmed(const struct style *style, struct bytes text, struct span line);

/* The escape sequences of each colour, as GNU grep or ripgrep writes them. */
#pragma once

#include "output/palette.h"

enum color_role {
    COLOR_SELECTED_MATCH,
    COLOR_CONTEXT_MATCH,
    COLOR_SELECTED_LINE,
    COLOR_CONTEXT_LINE,
    COLOR_NAME,
    COLOR_LINE_NUMBER,
    COLOR_BYTE_OFFSET,
    COLOR_SEPARATOR,
    COLOR_COLUMN,
    COLOR_ROLES,
};

/* All zeros is no colour. */
struct colors {
    struct buffer start[COLOR_ROLES]; /* empty for none */
    struct bytes end;
    bool reverse; /* under -v, the two line colours change places */
};

/* Whether TERM and NO_COLOR allow colour on a terminal. */
bool terminal_wants_color(void);

/* GNU grep's defaults, then GREP_COLOR, then GREP_COLORS up to its first mistake, and then what has
 * been chosen in the palette. */
struct colors colors_as_grep(const struct palette *palette);

struct colors colors_as_ripgrep(const struct palette *palette);
void colors_free(struct colors *colors);

static inline bool has_color(const struct colors *colors, enum color_role role) {
    return colors->start[role].length > 0;
}

/* Both append nothing for a role without colour. */
static inline void color_start(struct buffer *out, const struct colors *colors,
                               enum color_role role) {
    buffer_append(out, buffer_bytes(&colors->start[role]));
}

static inline void color_end(struct buffer *out, const struct colors *colors,
                             enum color_role role) {
    if (has_color(colors, role)) {
        buffer_append(out, colors->end);
    }
}

void color_append(struct buffer *out, const struct colors *colors, enum color_role role,
                  struct bytes text);

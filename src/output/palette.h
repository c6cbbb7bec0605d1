/* Colours as --colors gives them, in ripgrep's terms. */
#pragma once

#include "base/bytes.h"

enum palette_part { PART_PATH, PART_LINE, PART_COLUMN, PART_MATCH, PART_HIGHLIGHT, PALETTE_PARTS };

struct shade {
    enum { SHADE_NONE, SHADE_NAMED, SHADE_INDEXED, SHADE_RGB } kind;
    uint8_t values[3];
};

struct look {
    struct shade foreground;
    struct shade background;
    unsigned effects;
    bool is_chosen; /* by an option */
};

struct palette {
    struct look of[PALETTE_PARTS];
};

/* Bold red matches, magenta paths and green line numbers. */
struct palette palette_default(void);

/* Takes PART:none, PART:fg:COLOUR, PART:bg:COLOUR or PART:style:STYLE. Returns false if it is none
 * of those. */
bool palette_change(struct palette *palette, const char *specification);

/* Appends one escape sequence for each attribute. */
void append_look(struct buffer *out, const struct look *look);

#include "output/colors.h"

#include <stdlib.h>

#define SGR_CHARACTERS "0123456789;"

#define RESET "\033[0m"

/* What GREP_COLORS says. */
struct capabilities {
    struct bytes of[COLOR_ROLES]; /* SGR parameters; empty for none */
    bool reverse;
    bool no_erase; /* do not clear to the end of the line after a change */
};

static const enum palette_part part_of[COLOR_ROLES] = {
    [COLOR_SELECTED_MATCH] = PART_MATCH,
    [COLOR_CONTEXT_MATCH] = PART_MATCH,
    [COLOR_SELECTED_LINE] = PART_HIGHLIGHT,
    [COLOR_CONTEXT_LINE] = PALETTE_PARTS,
    [COLOR_NAME] = PART_PATH,
    [COLOR_LINE_NUMBER] = PART_LINE,
    [COLOR_BYTE_OFFSET] = PART_COLUMN,
    [COLOR_SEPARATOR] = PALETTE_PARTS,
    [COLOR_COLUMN] = PART_COLUMN,
};

static void set_color(struct capabilities *colors, struct bytes key, struct bytes value) {
    static const char keys[COLOR_ROLES][3] = {"ms", "mc", "sl", "cx", "fn", "ln", "bn", "se", "ln"};
    for (size_t role = 0; role < COLOR_ROLES; role++) {
        if (bytes_are(key, keys[role]) || (role <= COLOR_CONTEXT_MATCH && bytes_are(key, "mt"))) {
            colors->of[role] = value;
        }
    }
}

static void read_capabilities(struct capabilities *colors, const char *list) {
    while (*list) {
        const struct bytes key = {(const uint8_t *)list, strcspn(list, "=:")};
        list += key.length;
        if (*list == '=') {
            const struct bytes value = {(const uint8_t *)list + 1,
                                        strspn(list + 1, SGR_CHARACTERS)};
            list += 1 + value.length;
            if (key.length == 0 || (*list && *list != ':')) {
                return;
            }
            set_color(colors, key, value);
        }
        colors->reverse |= bytes_are(key, "rv");
        colors->no_erase |= bytes_are(key, "ne");
        list += *list == ':';
    }
}

bool terminal_wants_color(void) {
    const char *no_color = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return !(no_color && *no_color) && terminal && strcmp(terminal, "dumb") != 0;
}

static struct capabilities read_environment(void) {
    struct capabilities colors = {0};
    read_capabilities(&colors, "mt=01;31:fn=35:ln=32:bn=32:se=36");
    const char *match = getenv("GREP_COLOR");
    if (match && *match && !match[strspn(match, SGR_CHARACTERS)]) {
        set_color(&colors, bytes_of("mt"), bytes_of(match));
    }
    const char *list = getenv("GREP_COLORS");
    read_capabilities(&colors, list ? list : "");
    return colors;
}

struct colors colors_as_grep(const struct palette *palette) {
    const struct capabilities given = read_environment();
    const char *erase = given.no_erase ? "" : "\033[K";
    struct colors colors = {.end = bytes_of(given.no_erase ? "\033[m" : "\033[m\033[K"),
                            .reverse = given.reverse};
    for (size_t role = 0; role < COLOR_ROLES; role++) {
        const struct bytes parameters = given.of[role];
        if (part_of[role] < PALETTE_PARTS && palette->of[part_of[role]].is_chosen) {
            append_look(&colors.start[role], &palette->of[part_of[role]]);
        } else if (parameters.length > 0) {
            buffer_printf(&colors.start[role], "\033[%.*sm%s", (int)parameters.length,
                          (const char *)parameters.data, erase);
        }
    }
    return colors;
}

/* Each sequence starts with a reset. The fields before the text get that even if they are plain. */
struct colors colors_as_ripgrep(const struct palette *palette) {
    struct colors colors = {.end = bytes_of(RESET)};
    for (size_t role = 0; role < COLOR_ROLES; role++) {
        struct buffer *start = &colors.start[role];
        if (part_of[role] < PALETTE_PARTS) {
            const struct look *look = &palette->of[part_of[role]];
            const bool is_plain =
                !look->effects && !look->foreground.kind && !look->background.kind;
            buffer_append_text(start, is_plain && role < COLOR_NAME ? "" : RESET);
            append_look(start, look);
        }
    }
    return colors;
}

void colors_free(struct colors *colors) {
    for (size_t role = 0; role < COLOR_ROLES; role++) {
        buffer_free(&colors->start[role]);
    }
}

void color_append(struct buffer *out, const struct colors *colors, enum color_role role,
                  struct bytes text) {
    color_start(out, colors, role);
    buffer_append(out, text);
    color_end(out, colors, role);
}

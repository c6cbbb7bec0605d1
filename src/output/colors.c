#include "output/colors.h"

#include <stdlib.h>

#define SGR_CHARACTERS "0123456789;"

static void set_color(struct colors *colors, struct bytes key, struct bytes value) {
    static const char keys[COLOR_ROLES][3] = {"ms", "mc", "sl", "cx", "fn", "ln", "bn", "se"};
    for (size_t role = 0; role < COLOR_ROLES; role++) {
        if (bytes_are(key, keys[role]) || (role <= COLOR_CONTEXT_MATCH && bytes_are(key, "mt"))) {
            colors->of[role] = value;
        }
    }
}

static void read_capabilities(struct colors *colors, const char *list) {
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

struct colors colors_from_environment(void) {
    struct colors colors = {0};
    read_capabilities(&colors, "mt=01;31:fn=35:ln=32:bn=32:se=36");
    const char *match = getenv("GREP_COLOR");
    if (match && *match && !match[strspn(match, SGR_CHARACTERS)]) {
        set_color(&colors, bytes_of("mt"), bytes_of(match));
    }
    const char *list = getenv("GREP_COLORS");
    read_capabilities(&colors, list ? list : "");
    return colors;
}

static void append_sequence(struct buffer *out, const struct colors *colors, struct bytes sgr) {
    buffer_append_text(out, "\033[");
    buffer_append(out, sgr);
    buffer_append_text(out, colors->no_erase ? "m" : "m\033[K");
}

void color_start(struct buffer *out, const struct colors *colors, enum color_role role) {
    if (has_color(colors, role)) {
        append_sequence(out, colors, colors->of[role]);
    }
}

void color_end(struct buffer *out, const struct colors *colors, enum color_role role) {
    if (has_color(colors, role)) {
        append_sequence(out, colors, bytes_of(""));
    }
}

void color_append(struct buffer *out, const struct colors *colors, enum color_role role,
                  struct bytes text) {
    color_start(out, colors, role);
    buffer_append(out, text);
    color_end(out, colors, role);
}

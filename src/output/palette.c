#include "output/palette.h"

#include "base/alloc.h"

#include <strings.h>

/* In the order of the names below. */
enum { EFFECT_BOLD = 1, EFFECT_ITALIC = 2, EFFECT_UNDERLINE = 4, EFFECT_INTENSE = 8 };
enum { RED = 1, GREEN = 2, MAGENTA = 5, NAMED_SHADES = 8 };

#define PART_NAMES "path line column match highlight"
#define EFFECT_NAMES "bold italic underline intense"
#define SHADE_NAMES "black red green yellow blue magenta cyan white"

struct palette palette_default(void) {
    return (struct palette){{
        [PART_PATH] = {.foreground = {SHADE_NAMED, {MAGENTA}}},
        [PART_LINE] = {.foreground = {SHADE_NAMED, {GREEN}}},
        [PART_MATCH] = {.foreground = {SHADE_NAMED, {RED}}, .effects = EFFECT_BOLD},
    }};
}

static bool read_shade(const char *text, struct shade *shade) {
    const int named = word_index(bytes_of(text), SHADE_NAMES);
    if (named >= 0) {
        *shade = (struct shade){SHADE_NAMED, {(uint8_t)named}};
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(shade->values) && ascii_is_digit((uint8_t)*text); i++) {
        char *end;
        const unsigned long value = strtoul(text, &end, after_prefix(text, "0x") ? 16 : 10);
        shade->values[i] = (uint8_t)value;
        shade->kind = i == 0 ? SHADE_INDEXED : SHADE_RGB;
        if (value > UINT8_MAX || *end != ',') {
            return value <= UINT8_MAX && !*end && i != 1;
        }
        text = end + 1;
    }
    return false;
}

static bool change_effect(struct look *look, const char *name) {
    const bool clears = strncasecmp(name, "no", 2) == 0;
    const int index = word_index(bytes_of(name + (clears ? 2 : 0)), EFFECT_NAMES);
    const unsigned effect = index < 0 ? 0 : 1U << index;
    look->effects = clears ? look->effects & ~effect : look->effects | effect;
    return effect != 0;
}

bool palette_change(struct palette *palette, const char *specification) {
    struct bytes rest = bytes_of(specification);
    const int part = word_index(take_until(&rest, ':'), PART_NAMES);
    const int attribute = word_index(take_until(&rest, ':'), "none fg bg style");
    if (part < 0 || attribute < 0) {
        return false;
    }
    struct look *look = &palette->of[part];
    const char *value = specification + strlen(specification) - rest.length;
    if (attribute == 0) {
        *look = (struct look){0};
    }
    look->is_chosen = true;
    return attribute == 0 ||
           (attribute == 3
                ? change_effect(look, value)
                : read_shade(value, attribute == 1 ? &look->foreground : &look->background));
}

/* The layer is 3 for the foreground and 4 for the background. */
static void append_shade(struct buffer *out, struct shade shade, int layer, bool is_intense) {
    const uint8_t *values = shade.values;
    if (shade.kind == SHADE_RGB) {
        buffer_printf(out, "\033[%d8;2;%d;%d;%dm", layer, values[0], values[1], values[2]);
    } else if (shade.kind == SHADE_NAMED && !is_intense) {
        buffer_printf(out, "\033[%d%dm", layer, values[0]);
    } else if (shade.kind != SHADE_NONE) {
        buffer_printf(out, "\033[%d8;5;%dm", layer,
                      values[0] + (shade.kind == SHADE_NAMED ? NAMED_SHADES : 0));
    }
}

void append_look(struct buffer *out, const struct look *look) {
    buffer_append_text(out, look->effects & EFFECT_BOLD ? "\033[1m" : "");
    buffer_append_text(out, look->effects & EFFECT_ITALIC ? "\033[3m" : "");
    buffer_append_text(out, look->effects & EFFECT_UNDERLINE ? "\033[4m" : "");
    append_shade(out, look->foreground, 3, look->effects & EFFECT_INTENSE);
    append_shade(out, look->background, 4, look->effects & EFFECT_INTENSE);
}

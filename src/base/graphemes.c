#include "base/graphemes.h"

#include "base/utf8.h"

#include <wchar.h>

enum { ZERO_WIDTH_JOINER = 0x200d, FIRST_SKIN_TONE = 0x1f3fb, LAST_SKIN_TONE = 0x1f3ff };

static bool extends(uint32_t previous, uint32_t next) {
    if (next < 0x80 || next >= STRAY_BYTE || previous < ' ' || previous >= STRAY_BYTE) {
        return previous == '\r' && next == '\n';
    }
    return previous == ZERO_WIDTH_JOINER || wcwidth((wchar_t)next) == 0 ||
           (next >= FIRST_SKIN_TONE && next <= LAST_SKIN_TONE);
}

size_t graphemes_length(struct bytes text, size_t count) {
    size_t at = 0;
    for (uint32_t previous = 0; at < text.length;) {
        const struct character next = character_at(text, at, true);
        if (!extends(previous, next.value) && count-- == 0) {
            break;
        }
        previous = next.value;
        at += next.length;
    }
    return at;
}

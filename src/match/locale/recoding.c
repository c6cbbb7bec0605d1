#include "match/locale/recoding.h"

#include <stdlib.h>
#include <wctype.h>

enum {
    NEVER_IN_UTF8 = 0xff,
    PRIVATE_USE = 0xf700, /* code points that are neither letters nor in any code page */
};

/* The C library takes tens of nanoseconds for a character. */
struct recoding {
    wint_t alone[BYTE_VALUES]; /* the character that a byte is by itself, once known; otherwise 0 */
};

size_t locale_decode(struct bytes text, size_t at, wint_t *character) {
    *character = text.data[at];
    if (*character < 0x80) {
        return 1;
    }
    wchar_t wide = 0;
    const size_t rest = text.length - at;
    const size_t length = mbrtowc(&wide, (const char *)text.data + at, rest, &(mbstate_t){0});
    const bool valid = length > 0 && length <= rest && wide != 0;
    *character = valid ? (wint_t)wide : WEOF;
    return valid ? length : 1;
}

static size_t decode(struct recoding *known, struct bytes text, size_t at, wint_t *character) {
    const uint8_t byte = text.data[at];
    if (known->alone[byte] != 0) {
        *character = known->alone[byte];
        return 1;
    }
    const size_t length = locale_decode(text, at, character);
    if (*character == WEOF && MB_CUR_MAX == 1) {
        *character = PRIVATE_USE + (wint_t)byte; /* a gap in a code page is still a character */
    }
    known->alone[byte] = length == 1 && *character != WEOF ? *character : 0;
    return length;
}

static void encode(struct bytes text, wint_t character, struct rewritten_unit *unit) {
    if (character == WEOF) {
        unit->replacement[0] = NEVER_IN_UTF8;
        unit->replacement[1] = text.data[unit->original.start];
        unit->length = 2;
    } else {
        unit->length = utf8_encode(character, unit->replacement);
    }
}

static bool next_beyond_ascii(const struct rewriter *rewriter, void *state, struct bytes text,
                              size_t from, struct rewritten_unit *unit) {
    (void)rewriter;
    if (from < text.length && text.data[from] < 0x80) {
        from += ascii_prefix(bytes_slice(text, from, text.length));
    }
    if (from == text.length) {
        return false;
    }
    wint_t character;
    unit->original = (struct span){from, from + decode(state, text, from, &character)};
    encode(text, character, unit);
    return true;
}

static bool next_to_capitalize(const struct rewriter *rewriter, void *state, struct bytes text,
                               size_t from, struct rewritten_unit *unit) {
    (void)rewriter;
    for (; from < text.length; from++) {
        if (text.data[from] >= 0x80 || ascii_is_letter(text.data[from])) {
            wint_t character;
            unit->original = (struct span){from, from + decode(state, text, from, &character)};
            encode(text, towupper(character), unit);
            return true;
        }
    }
    return false;
}

const struct rewriter to_utf8 = {"locale", sizeof(struct recoding), next_beyond_ascii, false, 0};
const struct rewriter to_utf8_capitals = {"locale", sizeof(struct recoding), next_to_capitalize,
                                          false, 0};

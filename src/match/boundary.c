#include "match/boundary.h"

#include "match/lines.h"
#include "match/word.h"

#include <wctype.h>

static bool is_word(const struct text_rules *rules, uint32_t character) {
    if (character < 0x80 || !rules->utf8) {
        return ascii_is_word((uint8_t)character);
    }
    return character < STRAY_BYTE &&
           (rules->unicode ? is_unicode_word(character) : iswalnum(character));
}

bool splits_character(const struct text_rules *rules, struct bytes text, size_t at) {
    return rules->utf8 && at < text.length && utf8_is_continuation(text.data[at]) &&
           character_start(text, at) < at;
}

bool word_starts_at(const struct text_rules *rules, struct bytes text, size_t at) {
    return at < text.length && is_word(rules, character_at(text, at, rules->utf8).value);
}

bool word_ends_at(const struct text_rules *rules, struct bytes text, size_t at) {
    return at > 0 && is_word(rules, character_before(text, at, rules->utf8).value);
}

static bool line_ends_at(const struct text_rules *rules, struct bytes text, size_t at) {
    return at == text.length || text.data[at] == rules->eol ||
           (rules->crlf && text.data[at] == '\r' && at + 1 < text.length &&
            text.data[at + 1] == '\n');
}

bool boundary_accepts(enum extent extent, const struct text_rules *rules, struct bytes text,
                      struct span match) {
    switch (extent) {
    case EXTENT_WORD:
        return !word_ends_at(rules, text, match.start) && !word_starts_at(rules, text, match.end) &&
               !splits_character(rules, text, match.start) &&
               !splits_character(rules, text, match.end);
    case EXTENT_LINE:
        return (match.start == 0 || text.data[match.start - 1] == rules->eol) &&
               line_ends_at(rules, text, match.end);
    case EXTENT_ANY:
        break;
    }
    return true;
}

size_t boundary_next_start(enum extent extent, const struct text_rules *rules, struct bytes text,
                           size_t start) {
    if (extent == EXTENT_LINE) {
        return line_end(text, start, rules->eol);
    }
    if (extent == EXTENT_WORD) {
        while (start + 1 < text.length && ascii_is_word(text.data[start])) {
            start++;
        }
    }
    return start + 1;
}

#include "match/boundary.h"

#include "base/utf8.h"
#include "match/word.h"

#include <wctype.h>

static bool is_word(const struct text_rules *rules, uint32_t code_point) {
    return rules->unicode ? is_unicode_word(code_point) : iswalnum(code_point);
}

/* Backs up over continuation bytes, as far as one character can reach. */
static size_t character_start(struct bytes text, size_t at) {
    size_t start = at;
    while (start > 0 && at - start + 1 < UTF8_MAX_LENGTH &&
           utf8_is_continuation(text.data[start])) {
        start--;
    }
    return start;
}

bool splits_character(const struct text_rules *rules, struct bytes text, size_t at) {
    if (!rules->utf8 || at == text.length || !utf8_is_continuation(text.data[at])) {
        return false;
    }
    const size_t start = character_start(text, at);
    uint32_t code_point;
    return start + utf8_decode(bytes_slice(text, start, text.length), &code_point) > at;
}

bool word_starts_at(const struct text_rules *rules, struct bytes text, size_t at) {
    if (at == text.length) {
        return false;
    }
    if (text.data[at] < 0x80 || !rules->utf8) {
        return ascii_is_word(text.data[at]);
    }
    uint32_t code_point;
    return utf8_decode(bytes_slice(text, at, text.length), &code_point) &&
           is_word(rules, code_point);
}

bool word_ends_at(const struct text_rules *rules, struct bytes text, size_t at) {
    if (at == 0) {
        return false;
    }
    if (text.data[at - 1] < 0x80 || !rules->utf8) {
        return ascii_is_word(text.data[at - 1]);
    }
    const size_t start = character_start(text, at - 1);
    uint32_t code_point;
    return start + utf8_decode(bytes_slice(text, start, text.length), &code_point) >= at &&
           is_word(rules, code_point);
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
        const uint8_t *eol = memchr(text.data + start, rules->eol, text.length - start);
        return eol ? (size_t)(eol - text.data) + 1 : text.length;
    }
    if (extent == EXTENT_WORD) {
        while (start + 1 < text.length && ascii_is_word(text.data[start])) {
            start++;
        }
    }
    return start + 1;
}

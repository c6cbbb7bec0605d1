#include "match/case/case.h"

#include "base/alloc.h"
#include "base/utf8.h"

#include <wctype.h>

enum { DOTTED_CAPITAL_I = 0x130 };

/* The characters that are neither the capital nor the small form of the letter that they fold to.
 * Listing them spares a pass over all of Unicode. Those of ASCII letters come first. */
static const uint16_t third_forms[] = {
    DOTTED_CAPITAL_I, DOTLESS_I, LONG_S, KELVIN_SIGN, 0x00b5, 0x01c5, 0x01c8, 0x01cb, 0x01f2,
    0x0345,           0x03c2,    0x03d0, 0x03d1,      0x03d5, 0x03d6, 0x03f0, 0x03f1, 0x03f4,
    0x03f5,           0x1c80,    0x1c81, 0x1c82,      0x1c83, 0x1c84, 0x1c85, 0x1c86, 0x1c87,
    0x1c88,           0x1e9b,    0x1e9e, 0x1fbe,      0x2126, 0x212b};

enum { THIRD_FORMS_OF_ASCII = 4 };

uint32_t case_fold(enum case_rule rule, uint32_t code_point) {
    if (code_point < 0x80) {
        return ascii_lower((uint8_t)code_point);
    }
    const wint_t capital = towupper(code_point);
    const wint_t small = towlower(capital);
    if (rule == CASE_BY_FOLDING) {
        return code_point == DOTTED_CAPITAL_I || code_point == DOTLESS_I ? code_point : small;
    }
    return small == capital || towupper(small) == capital ? small : capital;
}

size_t case_forms(enum case_rule rule, uint32_t folded, uint32_t forms[MAX_FORMS]) {
    const bool is_ascii = folded < 0x80;
    const uint32_t capital = is_ascii ? folded ^ 0x20 : towupper(folded);
    size_t count = 0;
    forms[count++] = folded;
    if (capital != folded && case_fold(rule, capital) == folded) {
        forms[count++] = capital;
    }
    const size_t candidates = is_ascii ? THIRD_FORMS_OF_ASCII : COUNT_OF(third_forms);
    for (size_t i = 0; i < candidates && count < MAX_FORMS; i++) {
        const uint32_t form = third_forms[i];
        if (form != folded && form != capital && case_fold(rule, form) == folded) {
            forms[count++] = form;
        }
    }
    return count;
}

void case_append_literal(struct buffer *out, struct bytes literal, const struct query *query) {
    if (!query->ignore_case) {
        buffer_append(out, literal);
        return;
    }
    for (size_t at = 0; at < literal.length;) {
        const struct character character = character_at(literal, at, query->rules.utf8);
        if (character.length == 1) {
            buffer_append_byte(out, ascii_lower(literal.data[at]));
        } else {
            uint8_t *room = buffer_reserve(out, UTF8_MAX_LENGTH);
            out->length += utf8_encode(case_fold(case_rule_of(query), character.value), room);
        }
        at += character.length;
    }
}

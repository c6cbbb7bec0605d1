/* Letter case in a UTF-8 locale. */
#pragma once

#include "match/query.h"

/* When two characters are the same letter. */
enum case_rule {
    /* As in GNU grep, when towupper gives the same result for both: s, S and U+017F are one letter;
     * k and the Kelvin sign are two. */
    CASE_BY_CAPITAL,
    /* As in PCRE2, by Unicode's simple folding: the Kelvin sign is a k, but U+0131 is no i. */
    CASE_BY_FOLDING,
};

static inline enum case_rule case_rule_of(const struct query *query) {
    return query->syntax == SYNTAX_PERL || query->as_ripgrep ? CASE_BY_FOLDING : CASE_BY_CAPITAL;
}

enum {
    CASED_LIMIT = 0x20000, /* no character from here on has case */
    DOTLESS_I = 0x131,     /* with LONG_S and KELVIN_SIGN, the only other forms of ASCII letters */
    LONG_S = 0x17f,
    KELVIN_SIGN = 0x212a,
    LONGEST_FORM_RATIO = 3, /* of a character's bytes to those of its folded form */
    MAX_FORMS = 8,
};

/* The one character that stands for all the forms of a letter: nearly always its small form. */
uint32_t case_fold(enum case_rule rule, uint32_t code_point);

/* Lists the characters that fold to `folded`, which comes first, and returns how many. */
size_t case_forms(enum case_rule rule, uint32_t folded, uint32_t forms[MAX_FORMS]);

/* Whether a byte of folded text may belong to a letter that has a form beyond ASCII. */
static inline bool may_have_wide_form(uint8_t byte) {
    return byte >= 0x80 || byte == 'i' || byte == 'k' || byte == 's';
}

/* Appends a literal, folded by the query's rule and locale if it ignores case. */
void case_append_literal(struct buffer *out, struct bytes literal, const struct query *query);

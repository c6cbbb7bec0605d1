#include "cli/kgrep/patterns/syntax_guess.h"

/* The list ends with NULL. */
static bool has_any(struct bytes text, const char *const *parts) {
    while (*parts && !has_text(text, *parts)) {
        parts++;
    }
    return *parts != NULL;
}

/* Whether `open` is followed, later on, by `close`. */
static bool encloses(struct bytes text, char open, const char *close) {
    const uint8_t *start = memchr(text.data, open, text.length);
    return start && has_text(bytes_slice(text, (size_t)(start - text.data), text.length), close);
}

static bool has_perl_signs(struct bytes pattern) {
    static const char *const signs[] = {"\\d", "\\D", "\\K", "\\p{", "\\P{", "\\x{", "(?i", "(?:",
                                        "(?=", "(?!", "(?<", "(?s",  "(?x",  ".*?",  ".+?", NULL};
    return has_any(pattern, signs);
}

/* A backslash before a parenthesis is left out, as extended expressions use that as often. */
static bool has_basic_signs(struct bytes pattern) {
    static const char *const signs[] = {"\\|",  "\\{",    "]\\+",   ".\\+", "w\\+",
                                        "s\\+", "\\)\\+", "\\)\\?", "\\)*", NULL};
    return has_any(pattern, signs);
}

static bool has_extended_signs(struct bytes pattern) {
    static const char *const signs[] = {".+", ".?", ".{",   "]+",   "]?",   "]{",
                                        ")+", ")?", "\\w+", "\\s+", "\\S+", NULL};
    const struct bytes middle = bytes_slice(pattern, 1, pattern.length - 1);
    return has_any(pattern, signs) || (has_text(middle, "|") && !has_text(pattern, "||"));
}

/* A lone dot, star, plus or pair of parentheses is everyday text in names and code. */
static bool has_common_signs(struct bytes pattern) {
    static const char *const signs[] = {".*",  "]*",  ")*",  "\\.", "\\(", "\\[", "\\+",
                                        "\\<", "\\>", "\\b", "\\s", "\\S", "\\w", NULL};
    return has_any(pattern, signs) || pattern.data[0] == '^' ||
           pattern.data[pattern.length - 1] == '$' ||
           (encloses(pattern, '[', "]") && !has_text(pattern, "[]"));
}

enum syntax likely_syntax(struct bytes pattern, enum syntax taken_as) {
    if (pattern.length < 2) {
        return taken_as;
    }
    if (has_perl_signs(pattern)) {
        return SYNTAX_PERL;
    }
    if (has_basic_signs(pattern)) {
        return SYNTAX_BASIC;
    }
    if (taken_as != SYNTAX_PERL && has_extended_signs(pattern)) {
        return SYNTAX_EXTENDED;
    }
    return taken_as == SYNTAX_FIXED && has_common_signs(pattern) ? SYNTAX_EXTENDED : taken_as;
}

bool has_gnu_word_edges(struct bytes pattern) {
    for (size_t i = 0; i + 1 < pattern.length; i++) {
        if (pattern.data[i] == '\\' && (pattern.data[++i] == '<' || pattern.data[i] == '>')) {
            return true;
        }
    }
    return false;
}

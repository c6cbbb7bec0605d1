#include "match/compile.h"

#include "base/alloc.h"
#include "base/utf8.h"
#include "match/case.h"
#include "match/fixed.h"
#include "match/folding.h"
#include "match/literal_list.h"
#include "match/regex/assemble.h"
#include "match/regex/perl.h"

static bool folds_unicode(const struct query *query) {
    return query->ignore_case && query->rules.utf8;
}

static bool is_ascii(const struct query *query) {
    for (size_t i = 0; i < query->pattern_count; i++) {
        if (ascii_prefix(query->patterns[i]) < query->patterns[i].length) {
            return false;
        }
    }
    return true;
}

static struct matcher *compile_fixed(const struct query *query) {
    if (!folds_unicode(query) || is_ascii(query)) {
        return fixed_matcher_new(query);
    }
    struct literal_list folded = {0};
    for (size_t i = 0; i < query->pattern_count; i++) {
        case_fold_text(query->patterns[i], &folded.bytes);
        literal_list_close(&folded);
    }
    return literal_list_compile(&folded, query);
}

struct matcher *matcher_compile(const struct query *query, struct buffer *error) {
    if (query->pattern_count == 0) {
        return fixed_matcher_new(query);
    }
    if (query->syntax == SYNTAX_PERL) {
        return perl_matcher_new(query, error);
    }
    bool has_backrefs = false;
    struct matcher *matcher = query->syntax == SYNTAX_FIXED && query->tuning.engine != ENGINE_PCRE2
                                  ? compile_fixed(query)
                                  : assemble_matcher(query, &has_backrefs, error);
    if (!matcher || !folds_unicode(query)) {
        return matcher;
    }
    return folding_matcher_new(
        matcher, has_backrefs ? fold_table_for_all()
                              : fold_table_for(query->patterns, query->pattern_count));
}

static bool contains(struct bytes text, const char *part) {
    return memmem(text.data, text.length, part, strlen(part)) != NULL;
}

/* Whether `open` is followed, later on, by `close`. */
static bool encloses(struct bytes text, char open, const char *close) {
    const uint8_t *start = memchr(text.data, open, text.length);
    return start && contains(bytes_slice(text, (size_t)(start - text.data), text.length), close);
}

/* A lone dot, star, plus or pair of parentheses is everyday text in names and code. */
bool looks_like_regex(struct bytes pattern) {
    static const char *const signs[] = {".*",  ".+",  ".?",  ".{",  "]*",  "]+",  "]?",  "]{",
                                        ")*",  ")+",  ")?",  "\\.", "\\(", "\\[", "\\{", "\\+",
                                        "\\|", "\\<", "\\>", "\\b", "\\d", "\\s", "\\S", "\\w"};
    if (pattern.length < 2) {
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        if (contains(pattern, signs[i])) {
            return true;
        }
    }
    const struct bytes middle = bytes_slice(pattern, 1, pattern.length - 1);
    return pattern.data[0] == '^' || pattern.data[pattern.length - 1] == '$' ||
           (contains(middle, "|") && !contains(pattern, "||")) ||
           (encloses(pattern, '[', "]") && !contains(pattern, "[]"));
}

#include "match/locale/locale_needs.h"

#include "match/locale/recoding.h"
#include "match/regex/facts.h"

#include <langinfo.h>
#include <locale.h>
#include <stdlib.h>
#include <wctype.h>

static bool any_pattern(const struct query *query,
                        bool (*test)(struct bytes pattern, const struct query *query)) {
    for (size_t i = 0; i < query->pattern_count; i++) {
        if (test(query->patterns[i], query)) {
            return true;
        }
    }
    return false;
}

static bool has_byte_escape(struct bytes pattern, const struct query *query) {
    return pattern_facts_of(pattern, query).has_byte_escape;
}

/* By itself, in a bracket expression, or through a back-reference. */
static bool may_name_letter_i(struct bytes pattern, const struct query *query) {
    (void)query;
    for (size_t i = 0; i < pattern.length; i++) {
        if (pattern.data[i] >= 0x80 || (pattern.data[i] && strchr("iI[\\", pattern.data[i]))) {
            return true;
        }
    }
    return false;
}

/* In encodings such as Shift JIS an ASCII byte can be part of a character. The parser knows only
 * bytes and UTF-8, so the pattern is recoded first. */
static bool names_collation(struct bytes pattern, const struct query *query) {
    if (!has_text(pattern, "[=") && !has_text(pattern, "[.")) {
        return false;
    }
    struct query recoded = query_for(query, (struct alternatives){&pattern, 1});
    struct literal_list list = {0};
    if (!query->rules.utf8 && MB_CUR_MAX > 1) {
        rewrite_patterns(&to_utf8, &recoded, &list);
        pattern = literal_list_at(&list, 0);
        recoded.rules.utf8 = true;
    }
    const bool names = pattern_facts_of(pattern, &recoded).names_collation;
    literal_list_free(&list);
    return names;
}

/* In Turkish and Azeri the capital of i has a dot, and I is the capital of a dotless one. As in GNU
 * grep, Perl syntax takes no notice. */
static bool folds_i_differently(const struct query *query) {
    return query->ignore_case && query->syntax != SYNTAX_PERL && towupper('i') != 'I' &&
           any_pattern(query, may_name_letter_i);
}

bool locale_needs_collation(const struct query *query) {
    return (query->syntax == SYNTAX_BASIC || query->syntax == SYNTAX_EXTENDED) &&
           (folds_i_differently(query) || any_pattern(query, names_collation));
}

static bool needs_recoding(const struct query *query) {
    if (query->rules.utf8 || strcmp(setlocale(LC_CTYPE, NULL), "C") == 0) {
        return false;
    }
    const bool bytes_will_do = query->syntax == SYNTAX_FIXED && !query->ignore_case &&
                               query->extent != EXTENT_WORD && query->tolerance.limit == 0;
    if (MB_CUR_MAX == 1) {
        /* \xe9 means a byte there, and would mean a code point in UTF-8. */
        return !bytes_will_do &&
               !(query->syntax == SYNTAX_PERL && any_pattern(query, has_byte_escape));
    }
    /* Only in the EUC family is no ASCII byte part of another character. */
    const char *encoding = nl_langinfo(CODESET);
    return strcmp(encoding, "UTF-8") != 0 &&
           !(bytes_will_do && strncmp(encoding, "EUC", 3) == 0 && !is_beyond_ascii(query));
}

enum locale_need locale_need_of(const struct query *query) {
    const bool folds_i = folds_i_differently(query);
#ifdef __GLIBC__
    /* A locale without collation sorts all capitals first. */
    if (locale_needs_collation(query) && (folds_i || strcoll("a", "B") < 0)) {
        return LOCALE_NEEDS_LIBC;
    }
#endif
    return folds_i && query->syntax == SYNTAX_FIXED ? LOCALE_NEEDS_CAPITALS
           : needs_recoding(query)                  ? LOCALE_NEEDS_RECODING
                                                    : LOCALE_NEEDS_NOTHING;
}

#include "cli/kgrep/locale.h"

#include "base/alloc.h"
#include "match/locale/locale_needs.h"

#include <langinfo.h>
#include <locale.h>
#include <stdlib.h>

/* The name that the environment gives the locale of characters, or NULL. */
static const char *named_locale(void) {
    static const char *const variables[] = {"LC_ALL", "LC_CTYPE", "LANG"};
    for (size_t i = 0; i < COUNT_OF(variables); i++) {
        const char *name = getenv(variables[i]);
        if (name && *name) {
            return name;
        }
    }
    return NULL;
}

void load_characters(struct text_rules *rules) {
    if ((!named_locale() || !setlocale(LC_CTYPE, "")) && rules->unicode) {
        setlocale(LC_CTYPE, "C.UTF-8");
    }
    rules->utf8 = strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
}

/* Judges by the locale's name alone. In some other encodings, an ASCII byte can be the second of a
 * character. */
static bool is_surely_ascii_or_utf8(void) {
    const char *name = named_locale();
    return !name || strstr(name, ".UTF-8") || strstr(name, ".utf8") || strcmp(name, "C") == 0 ||
           strcmp(name, "POSIX") == 0;
}

/* Whether the test holds for the main patterns or for those of any condition. */
static bool any_part(const struct query *query, bool (*test)(const struct query *part)) {
    bool holds = false;
    for (size_t i = 0; i < pattern_list_count(query) && !holds; i++) {
        const struct query part = query_for(query, pattern_list_at(query, i));
        holds = test(&part);
    }
    return holds;
}

void load_locale_for(struct query *query, bool needs_characters) {
    if (needs_characters || query->ignore_case || query->extent == EXTENT_WORD ||
        query->syntax != SYNTAX_FIXED || query->tolerance.limit > 0 || !is_surely_ascii_or_utf8() ||
        any_part(query, is_beyond_ascii)) {
        load_characters(&query->rules);
        if (any_part(query, locale_needs_collation)) {
            setlocale(LC_COLLATE, "");
        }
    }
}

/* Word characters beyond ASCII, for \w, \b and -w. */
#pragma once

#include "match/query.h"

#include <pcre2.h>

/* Those of Unicode (UTS #18), as the inside of a bracket expression of PCRE2's. Its own \w lacks
 * some or all of the marks, and so splits the words of many scripts. */
#if PCRE2_MAJOR > 10 || PCRE2_MINOR >= 40
#define UNICODE_WORD_MEMBERS "\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\p{Join_Control}"
#else
#define UNICODE_WORD_MEMBERS "\\p{L}\\p{Nl}\\p{M}\\p{Nd}\\p{Pc}\\x{200c}\\x{200d}"
#endif

/* Whether a code point is one of those. Any thread may ask. */
bool is_unicode_word(uint32_t code_point);

/* Whether one of those is on just one side of an offset in valid UTF-8. */
bool is_unicode_word_edge(struct bytes text, size_t at);

static inline bool has_unicode_words(const struct text_rules *rules) {
    return rules->unicode && rules->utf8;
}

/* The characters of the present locale, and rewriting them as UTF-8. */
#pragma once

#include "match/rewriting.h"

#include <wchar.h>

/* The length of the character at an offset, which is 1 for an invalid byte. That gives WEOF. An
 * ASCII byte alone is always itself, though Shift JIS would call the backslash a yen sign. */
size_t locale_decode(struct bytes text, size_t at, wint_t *character);

/* An invalid byte becomes something that matches only the same invalid byte. */
extern const struct rewriter to_utf8;

/* The same, with each letter as its capital, which is how GNU grep ignores case. */
extern const struct rewriter to_utf8_capitals;

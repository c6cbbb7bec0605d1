/* Basic and extended expressions through the GNU C library, which alone knows a locale's collation.
 * It is slow, and its time is not linear in the text. */
#pragma once

#include "match/matcher.h"

/* Exists only if __GLIBC__ is defined. A bad expression gives
 * NULL and a message in error. */
struct matcher *libc_regex_matcher_new(const struct query *query, struct buffer *error);

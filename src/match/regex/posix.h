/* POSIX matching, leftmost and then longest, on top of PCRE2. */
#pragma once

#include "match/regex/emit.h"

/* Any tree of at most this weight is small enough for PCRE2, in all its forms. */
enum { SAFE_WEIGHT = 16000 };

/* Takes over the tree, which must be a choice. NULL if it is too large for PCRE2. The span given
 * with FIND_FAILED, here and by the other matchers in this directory, is a place in that line. */
struct matcher *posix_matcher_new(struct node *tree, const struct query *query);

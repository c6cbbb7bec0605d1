/* POSIX matching, leftmost and then longest, on top of PCRE2: for back-references, and for
 * --engine=pcre2. */
#pragma once

#include "match/matcher.h"
#include "match/regex/syntax/tree.h"

/* Any tree of at most this weight is small enough for PCRE2, in all its forms. */
enum { SAFE_WEIGHT = 16000 };

bool posix_fits_pcre2(const struct node *tree, const struct query *query);

/* Takes over the tree, a choice that fits, and the filter, which is NULL or matches wherever the
 * tree does. Under -i in a UTF-8 locale the text must be folded. */
struct matcher *posix_matcher_new(struct node *tree, struct matcher *filter, bool gives_up_early,
                                  const struct query *query);

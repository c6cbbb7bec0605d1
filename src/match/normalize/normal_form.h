/* Unicode's two canonical forms, through libunistring: NFC has e with an acute accent as one
 * character, and NFD, which macOS favours, as a letter and a combining mark. */
#pragma once

#include "match/rewriting.h"

/* The rewriter that composes UTF-8. NULL, with a message in error, if the library is missing. */
const struct rewriter *composer_load(struct buffer *error);

/* Lists the composed and decomposed forms, other than as they are written, of each fixed string or
 * of each character in an expression. Lists nothing if the library is missing. */
void list_other_forms(const struct query *query, struct literal_list *forms);

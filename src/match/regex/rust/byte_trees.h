/* Sets for a text that is read as bytes. A pattern that names bytes beyond ASCII needs that, and
 * may have sets of Unicode characters as well. */
#pragma once

#include "match/regex/syntax/tree.h"

/* A tree that matches the bytes of any member, with no regard to case. The query's text is bytes.
 * A set with characters beyond ASCII is asked about every one, which takes some 50 ms. */
struct node *byte_tree_of(const struct charset *set, const struct query *query,
                          struct charset_pool *pool);

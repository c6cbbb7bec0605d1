/* A DFA that is built when a search first needs it, which on a small file is often never. */
#pragma once

#include "match/matcher.h"
#include "match/regex/syntax/tree.h"

/* Matches the lines that a POSIX tree does, under the query's -w or -x, and if the tree has
 * back-references perhaps more. The tree is copied. The pool must outlive the matcher, and be
 * changed by nothing else once a search has begun. */
struct matcher *deferred_dfa_new(const struct node *tree, const struct query *query,
                                 struct charset_pool *pool);

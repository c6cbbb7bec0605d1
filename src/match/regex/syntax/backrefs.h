/* Turns an expression with back-references into a regular one that matches at least as much.
 * A tree's root is never a back-reference. */
#pragma once

#include "match/regex/syntax/tree.h"

/* Each back-reference becomes any run of members of `any`. Where a DFA can afford to remember a
 * group's first character, the tree is first split into a branch for each, in which the run starts
 * with that character. So \b([a-z]+) \1 passes only neighbouring words with the same initial. */
void approximate_backrefs(struct node *tree, const struct charset *any, struct charset_pool *pool);

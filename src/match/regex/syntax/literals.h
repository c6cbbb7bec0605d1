/* The fixed strings that stand for an expression, or that lead to its matches. */
#pragma once

#include "match/literal_list.h"
#include "match/regex/syntax/tree.h"

/* If the tree ignores case anywhere, so must the search for the strings that these two find. */

/* Fills an empty list with the tree's matches, if they are few and depend on no context. */
bool find_equivalent_literals(const struct node *tree, struct literal_list *literals);

/* Every match holds one of the strings, at most `lead` bytes from its start. */
struct required_literals {
    struct literal_list strings;
    size_t lead; /* or ENDLESS */
};

/* Fills some lists, and returns how many. The list that
 * seems the most selective comes first. */
size_t find_required_literals(const struct node *tree, struct required_literals *lists,
                              size_t most);

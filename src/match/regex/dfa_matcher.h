/* Matches a regular expression in linear time. */
#pragma once

#include "match/matcher.h"
#include "match/regex/syntax/tree.h"

/* How far the size of a query's trees may exceed what their patterns spell out. */
enum { DFA_MAX_SIZE = 1 << 20 };
#define DFA_MAX_SIZE_TEXT "1048576"

/* Takes over the tree, which has no back-references, and in which -w or -x is already spelt out.
 * Under Perl syntax it is a choice among patterns, and the longest of their preferred matches wins.
 * The tree's sets must outlive the matcher. */
struct matcher *dfa_matcher_new(struct node *tree, const struct query *query);

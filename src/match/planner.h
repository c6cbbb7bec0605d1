#pragma once

#include "match/matcher.h"

/* The best matcher for a query, whose patterns must outlive it. A bad expression gives NULL and a
 * message, with its position, in error unless that is NULL. LC_CTYPE must be set when
 * query->rules.utf8 is. */
struct matcher *matcher_compile(const struct query *query, struct buffer *error);

/* Fills an empty list with a matcher for each of the query's lists of patterns, but for an empty
 * --not. Returns false, with nothing to free, for a bad expression. */
bool matcher_compile_lists(const struct query *query, struct matcher_list *parts,
                           struct buffer *error);

/* As matcher_compile, for fixed strings in place of the query's patterns, whatever its syntax. They
 * are folded, as by case_append_literal. Empties the list. */
struct matcher *matcher_for_literals(struct literal_list *literals, const struct query *query);

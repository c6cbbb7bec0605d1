/* GNU grep's basic and extended syntaxes. */
#pragma once

#include "match/regex/tree.h"

/* A choice among the pattern's alternatives, or NULL and a message in error. Under -i in a UTF-8
 * locale its literals are folded, and so must the text be. */
struct node *parse_posix(struct bytes pattern, const struct query *query, struct buffer *error);

/* Whether no byte of the pattern can be an operator in either syntax. */
bool posix_is_plain(struct bytes pattern);

/* Appends a literal as a tree holds it: folded if the query calls for that. */
void append_literal(struct buffer *out, struct bytes literal, const struct query *query);

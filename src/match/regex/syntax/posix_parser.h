/* GNU grep's basic and extended syntaxes. */
#pragma once

#include "match/regex/syntax/tree.h"

/* A choice among the pattern's alternatives, or NULL and a message in error. */
struct node *parse_posix(struct bytes pattern, const struct query *query, struct charset_pool *pool,
                         struct buffer *error);

/* Whether the pattern has \n outside brackets, which is the letter and not a newline. */
bool posix_escapes_n(struct bytes pattern, const struct query *query, struct charset_pool *pool);

/* The sets for \w and for a dot. */
const struct charset *posix_word_set(const struct query *query, struct charset_pool *pool);
const struct charset *posix_dot_set(const struct query *query, struct charset_pool *pool);

/* Whether no byte of the pattern can be an operator in either syntax. */
bool posix_is_plain(struct bytes pattern);

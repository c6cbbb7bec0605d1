/* GNU grep's basic and extended syntaxes. */
#pragma once

#include "match/regex/syntax/reader.h"
#include "match/regex/syntax/tree.h"

/* Reads a whole pattern into a choice among its alternatives. That is only fit to be freed if the
 * reader then has a fault. */
struct node *parse_posix(struct reader *reader, struct charset_pool *pool);

/* The sets for \w and for a dot. */
const struct charset *posix_word_set(const struct query *query, struct charset_pool *pool);
const struct charset *posix_dot_set(const struct query *query, struct charset_pool *pool);

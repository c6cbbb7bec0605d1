/* One pattern as a tree, whatever its syntax. */
#pragma once

#include "match/regex/syntax/perl_parser.h"

/* Only a Perl expression that is not plain gets a source, or a tree that is less than exact. The
 * caller frees both. A bad expression gives a NULL tree, and a message in error. */
struct perl_pattern parse_pattern(struct bytes pattern, const struct query *query,
                                  struct charset_pool *pool, struct buffer *error);

/* ripgrep's syntax, which is that of Rust's regex crate: Perl's, without what is not regular, and
 * with operations on classes. Its trees are always exact. */
#pragma once

#include "match/literal_list.h"
#include "match/regex/syntax/reader.h"
#include "match/regex/syntax/tree.h"

/* Returns a choice, whose caseless literals are folded by CASE_BY_FOLDING, or NULL after a fault.
 * Adds the name of each group, or an empty one, to `names` unless that is NULL.
 *
 * The pattern is always UTF-8, and rules.unicode is the flag u. rules.utf8 says how the text is
 * read: a pattern whose facts have has_byte_escape is right only on bytes. */
struct node *parse_rust(struct reader *reader, struct charset_pool *pool,
                        struct literal_list *names);

/* The characters that a text must have folded before a search that knows only ASCII case can find
 * some folded patterns in it: the other forms of the patterns' letters, and no more. */
#pragma once

#include "match/case/case.h"
#include "match/rewriting.h"

/* The caller frees these rewriters with free. */

/* For the letters of some folded text, or NULL if no character needs folding. */
struct rewriter *fold_table_for_letters(enum case_rule rule, struct bytes folded);

/* For POSIX patterns that may match any letter. */
struct rewriter *fold_table_for_all(void);

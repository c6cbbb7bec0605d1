/* Patterns that ask for the end of a line as if it were a character, which no match can hold. */
#pragma once

#include "match/query.h"

enum line_end_use {
    LINE_END_UNUSED,
    LINE_END_NEEDED,   /* by the pattern, or by one of its outermost alternatives */
    LINE_END_MISSPELT, /* as \n, where that is the letter */
};

/* For a pattern of this query that has compiled. */
enum line_end_use line_end_use_of(struct bytes pattern, const struct query *query);

/* Which syntax a pattern was probably written in. */
#pragma once

#include "match/query.h"

/* Returns the syntax that it was taken in unless another looks likelier. */
enum syntax likely_syntax(struct bytes pattern, enum syntax taken_as);

/* Whether it has \< or \>. */
bool has_gnu_word_edges(struct bytes pattern);

/* Shares out a query's patterns among the fixed matcher and as many PCRE2 programs as they need. */
#pragma once

#include "match/matcher.h"

/* For basic and extended expressions, and for fixed strings under ENGINE_PCRE2. The matcher knows
 * only ASCII case, and expects folded text; *has_backrefs says that any letter's case may matter.
 * A bad expression gives NULL and a message in error. */
struct matcher *assemble_matcher(const struct query *query, bool *has_backrefs,
                                 struct buffer *error);

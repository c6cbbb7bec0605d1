#pragma once

#include "match/matcher.h"

/* For a query of at least one Perl expression. A bad one gives NULL and a message in error. */
struct matcher *perl_matcher_new(const struct query *query, struct buffer *error);

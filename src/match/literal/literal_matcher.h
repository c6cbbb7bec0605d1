#pragma once

#include "match/matcher.h"

/* For a query of one fixed string that is not empty. */
struct matcher *literal_matcher_new(const struct query *query);

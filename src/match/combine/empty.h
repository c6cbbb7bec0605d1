#pragma once

#include "match/matcher.h"

/* The matcher for the empty string. It has no name of its own in --stats. */
struct matcher *empty_matcher_new(const struct query *query);

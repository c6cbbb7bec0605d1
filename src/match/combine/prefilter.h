/* Lets a quick matcher pick the lines that a slower one looks at. */
#pragma once

#include "match/matcher.h"

/* The filter, which never fails, must match every line that `inner` does. It is left out for the
 * first `grace` bytes that each thread searches. Takes over both matchers. */
struct matcher *prefilter_matcher_new(struct matcher *inner, struct matcher *filter, size_t grace);

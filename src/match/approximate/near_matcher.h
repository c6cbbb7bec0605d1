/* Near matches of fixed strings in lines: --mismatches and --errors. */
#pragma once

#include "match/matcher.h"

/* Whether each pattern has more characters than may differ. If not, error gets a message. */
bool check_tolerance(const struct query *query, struct buffer *error);

/* For fixed strings that pass that check. Only ASCII letters have case here. */
struct matcher *near_matcher_new(const struct query *query);

/* Appends the message for a pattern with only `telling` characters that can differ from a text. */
void explain_excess_tolerance(struct buffer *error, struct tolerance tolerance,
                              struct bytes pattern, size_t telling);

/* The edges that -w and -x ask of a match. The text's own ends count as edges of both kinds. */
#pragma once

#include "match/matcher.h"

/* Whether an offset is between the bytes of one character, where no word starts or ends. */
bool splits_character(const struct text_rules *rules, struct bytes text, size_t at);

/* Whether the character after, or before, an offset is a word character. */
bool word_starts_at(const struct text_rules *rules, struct bytes text, size_t at);
bool word_ends_at(const struct text_rules *rules, struct bytes text, size_t at);

/* Whether the match is surrounded as `extent` requires. */
bool boundary_accepts(enum extent extent, const struct text_rules *rules, struct bytes text,
                      struct span match);

/* An offset after `start`, which is inside the text, such that no match between them is accepted.
 */
size_t boundary_next_start(enum extent extent, const struct text_rules *rules, struct bytes text,
                           size_t start);

/* Finds where the matches in a line start and end. An anchored DFA is run from each place where one
 * may start. At first those are the windows that fit the expression's prefix. If too many of them
 * lead nowhere, a reversed DFA reads the line once and marks exactly the true starts. */
#pragma once

#include "match/regex/dfa/expression.h"

/* For one thread. */
struct span_finder;

struct span_finder *span_finder_new(const struct expression *expression);
void span_finder_free(struct span_finder *finder);

/* Only across lines may more follow. */
void span_finder_load(struct span_finder *finder, struct bytes text, bool more_follows);

/* Finds the leftmost match that starts in `starts`, and there the longest or the preferred one.
 * The starts are in one line, whose terminator is at `line_stop`; without one, that is the end of
 * the text, and may be a start too. Across lines, `line_stop` is just where the starts stop. */
bool span_finder_find(struct span_finder *finder, struct span starts, size_t line_stop,
                      struct span *match);

/* The same for one start. */
bool span_finder_try(struct span_finder *finder, size_t start, struct span *match);

/* Whether the prefix has proved a poor guide, so that span_finder_find would read the whole line.
 */
bool span_finder_is_marking(const struct span_finder *finder);

/* Whether what was last found is only a start that the text to come must decide. */
bool span_finder_is_undecided(const struct span_finder *finder);

/* The earliest start, from `floor` on, of any match that could reach this offset. */
size_t span_finder_earliest_start(struct span_finder *finder, size_t floor, size_t at);

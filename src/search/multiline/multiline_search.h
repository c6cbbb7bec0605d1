/* The searcher for matches that may span lines. Any thread scans the whole lines of a block, on the
 * guess that no match reaches into them. On delivery the true scan goes on from the text that is
 * held, only until it comes to a place where the guess also was. What is held is the lines from the
 * earliest place where a match may still start. */
#pragma once

#include "search/lines/line_search.h"

/* The query has rules.multiline, and the setup no counted search. */
struct searcher *multiline_searcher_new(const struct line_search_setup *setup);

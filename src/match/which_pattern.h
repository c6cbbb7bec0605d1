/* Works out from a match which pattern made it, whatever the engine, so that no engine need keep
 * track of that. Of several that would make the same match, the nearest is named, and then the
 * first. */
#pragma once

#include "match/query.h"

/* The main and the required patterns of a query, which must outlive it. Threads may share it. */
struct pattern_index;

struct pattern_index *pattern_index_new(const struct query *query);

/* NULL is allowed. Every namer must have been freed. */
void pattern_index_free(struct pattern_index *index);

/* One thread's. */
struct pattern_namer;

/* NULL if the index is. */
struct pattern_namer *pattern_namer_new(struct pattern_index *index);

/* NULL is allowed. */
void pattern_namer_free(struct pattern_namer *namer);

/* The pattern of matches[number], in a line with its terminator. A line's matches are asked about
 * in order, from the first. */
struct bytes which_pattern(struct pattern_namer *namer, struct bytes line,
                           const struct span *matches, size_t number);

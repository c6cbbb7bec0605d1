/* What a query asks of an index: clauses, each a list of strings of which a file with a match must
 * hold one, and for each string the keys of which it must have all. */
#pragma once

#include "index/index_reader.h"
#include "match/query.h"

/* All zeros asks nothing. */
struct index_query {
    struct sought_key *keys; /* by rising bucket */
    size_t key_count;
    size_t key_capacity;
    uint16_t *clause_of; /* each string, in rising order */
    size_t string_count;
    size_t string_capacity;
};

/* For a valid query. Returns whether the index could rule anything out. Free it in either case. */
bool index_query_init(struct index_query *sought, const struct query *query);
void index_query_free(struct index_query *sought);

/* Sets, for each of the files, whether it may hold a match if it is not opaque. Returns NULL, or
 * what is wrong with the index, which is loaded. */
const char *index_query_run(const struct index_query *sought, const struct index_reader *reader,
                            bool *may_match);

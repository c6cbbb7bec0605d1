/* The fixed strings that a text must hold if a query is to match in it. */
#pragma once

#include "match/literal_list.h"

/* The text holds one of these. */
struct required_strings {
    struct literal_list strings;
    bool ignore_case; /* by the query's rule */
};

/* All of these hold. */
struct requirements {
    struct required_strings *items;
    size_t count;
    size_t capacity;
};

/* For a valid query. There may be none, and a list of more than `most_patterns` gives none. */
struct requirements requirements_of(const struct query *query, size_t most_patterns);
void requirements_free(struct requirements *requirements);

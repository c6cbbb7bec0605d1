/* The filters of one set. Teddy is for a few strings. The others look the text up in tables, and
 * together cover the set: tokens under -w and -x, lanes for short strings, grams for long ones. */
#pragma once

#include "match/set/gram_filter.h"
#include "match/set/lane_filter.h"
#include "match/set/prefix_check.h"
#include "match/set/teddy.h"
#include "match/set/token_filter.h"

/* Shared by all threads. */
struct filter_tables {
    const struct vector_kernels *kernels;
    struct teddy teddy; /* has no offsets if the set is too large or the processor unable */

    /* Each string is in just one of these three. */
    struct token_filter *tokens; /* or NULL */
    struct lane_filter *lanes;   /* or NULL */
    struct gram_filter grams;
    bool exact; /* they pass only the windows where a match starts */

    struct prefix_check check; /* has no table if it would be of no use */
};

/* The strings stand in for the query's patterns. None is empty. */
void filter_tables_build(struct filter_tables *tables, const struct bytes *strings, size_t count,
                         const struct query *query);
void filter_tables_free(struct filter_tables *tables);

/* Nanoseconds per byte of text for filter_tables_list. */
double filter_tables_cost(const struct filter_tables *tables);

/* The most windows for one call, and the bytes that must follow the last of them: the filters round
 * up to a whole word of windows, and read at most one more. */
enum { TABLES_STRETCH = 16 * 1024, TABLES_REACH = 2 * WORD_WINDOWS };

/* Lists the windows that pass the tables, in the stretch and up to the next multiple of 64. */
void filter_tables_list(const struct filter_tables *tables, const uint8_t *text,
                        struct span stretch, struct candidates *passed);

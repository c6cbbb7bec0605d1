/* Where the locale gives a query a meaning that the engines alone would miss. They know bytes and
 * UTF-8, take i and I for one letter, and have no collation. */
#pragma once

#include "match/query.h"

/* Whether LC_COLLATE must be set before the query is compiled. LC_CTYPE is set already. */
bool locale_needs_collation(const struct query *query);

enum locale_need {
    LOCALE_NEEDS_NOTHING,
    LOCALE_NEEDS_RECODING, /* as UTF-8 */
    LOCALE_NEEDS_CAPITALS, /* as well, in place of -i */
    LOCALE_NEEDS_LIBC,     /* the C library's expressions */
};

/* The query has no conditions. */
enum locale_need locale_need_of(const struct query *query);

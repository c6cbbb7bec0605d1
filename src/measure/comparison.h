/* --compare: one string or a set, searched by every algorithm over the same texts, in bounded
 * memory. */
#pragma once

#include "match/counted/strategy_patterns.h"
#include "match/matcher.h"

struct comparison_row {
    const char *algorithm;
    const char *skipped; /* why it did not run, or NULL */
    const char *note;    /* how what ran falls short of its name, or NULL */
    uint64_t occurrences;
    bool counts_accesses;
    uint64_t accesses;
    double seconds;       /* of searching */
    double setup_seconds; /* of building tables, machines or code */
};

struct comparison_result {
    const struct comparison_row *rows;
    size_t row_count;
    uint64_t bytes;
    uint64_t occurrences; /* by the last algorithm that ran */
    bool agree;           /* every algorithm that ran counted the same occurrences */
};

struct comparison;

/* A set must outlive the comparison. For one string that ignores case, every algorithm gets
 * the text with its ASCII letters already folded. */
struct comparison *comparison_new(const struct strategy_patterns *patterns,
                                  const struct tuning *tuning);

/* Each text is begun, fed in pieces of any size, and ended. Figures add up over the texts. */
void comparison_begin(struct comparison *comparison, const struct forecast *forecast);
void comparison_feed(struct comparison *comparison, struct bytes piece);
void comparison_end(struct comparison *comparison);

struct comparison_result comparison_result(struct comparison *comparison);
void comparison_free(struct comparison *comparison);

/* Whether every row that ran has the same count of occurrences. */
bool comparison_rows_agree(const struct comparison_row *rows, size_t count);

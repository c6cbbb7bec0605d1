/* The ways in which the search for one expression's lines can spare the DFA most of the text.
 * Threads share a plan, and none changes it. */
#pragma once

#include "match/matcher.h"
#include "match/regex/dfa/expression.h"
#include "match/regex/skip/stream_program.h"

enum { MAX_LITERAL_SKIPS = 3 };

/* Strings of which every match holds one. */
struct literal_skip {
    struct matcher *matcher;
    size_t lead; /* the most bytes of a match before its string, or ENDLESS */
    size_t count;
    struct literal_list sample; /* the first few of them */
    bool ignore_case;
};

struct skip_plan {
    const struct expression *expression;
    const struct vector_kernels *kernels;
    size_t reach;     /* the trimmed tree's longest match, or ENDLESS */
    bool spans_words; /* a match may hold spaces, and so is likely to reach the ends of its line */
    struct literal_skip literals[MAX_LITERAL_SKIPS];
    size_t literal_count;
    bool literals_suffice;          /* a line matches if it holds one of literals[0] */
    struct stream_program *streams; /* or NULL */
};

void skip_plan_init(struct skip_plan *plan, const struct expression *expression,
                    const struct query *query);
void skip_plan_free(struct skip_plan *plan);

/* Nanoseconds for each byte of text to look for the strings, however many are found. */
double literal_skip_cost(const struct skip_plan *plan, const struct literal_skip *skip);

/* The occurrences that the model expects for each byte of text. */
double literal_skip_frequency(const struct literal_skip *skip, const struct model *model);

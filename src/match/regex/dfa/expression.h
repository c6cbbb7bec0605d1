/* A regular expression as its DFAs need it. Threads share it, and none changes it. */
#pragma once

#include "match/regex/dfa/alphabet.h"

struct expression {
    struct node *tree;    /* under Perl syntax, a choice among the patterns */
    struct node *trimmed; /* matches the same lines; across lines, it is left whole */
    struct traits traits;
    struct alphabet alphabet;
    bool is_ordered;   /* each pattern has a preferred match, which may not be its longest */
    size_t cache_size; /* for all of one thread's DFAs: half to find lines, half to find matches */
};

/* Takes over the tree. */
void expression_init(struct expression *expression, struct node *tree, const struct query *query);
void expression_free(struct expression *expression);

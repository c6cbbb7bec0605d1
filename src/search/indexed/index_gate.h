/* The gate that stops the files in which an index proves that a search of lines would find nothing,
 * and say nothing. */
#pragma once

#include "search/files/file_gate.h"

struct index_gate_setup {
    const char *path; /* in the tree whose index is wanted */
    const struct query *query;
    const struct unwrap_options *unwrap; /* must outlive the gate */
    enum binary_action binary_action;
    bool tells_of_unmatched; /* the format prints or counts something for a text without a match */
    bool is_measured;        /* the index is used even where it would not repay its reading */
    bool no_messages;
    const char *obstacle; /* why the options rule out any index; or NULL */
};

/* Returns NULL if there is no index, or it is of no use; in that case it sets *obstacle to why. */
struct file_gate *index_gate_new(const struct index_gate_setup *setup, const char **obstacle);

/* NULL is allowed. */
void index_gate_free(struct file_gate *gate);

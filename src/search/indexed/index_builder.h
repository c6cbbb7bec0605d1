/* Building an index is a search whose searcher makes filters, behind a gate that stops the files of
 * which the old index still holds. */
#pragma once

#include "index/index_writer.h"
#include "search/files/file_gate.h"

/* Whatever these point to must outlive the searcher. */
struct index_builder_setup {
    struct index_writer *writer;
    const struct index_reader *old; /* loaded, or NULL */
    const struct unwrap_options *unwrap;
    enum binary_action binary_action;
};

/* Sets *gate, which the searcher frees. */
struct searcher *index_builder_new(const struct index_builder_setup *setup,
                                   struct file_gate **gate);

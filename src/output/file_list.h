/* --files: the names of the files that would be searched. */
#pragma once

#include "base/diag.h"
#include "output/style.h"
#include "search/schedule/ordered_output.h"
#include "walk/walk.h"

/* The status is STATUS_NO_MATCH if there is no file. When quiet, that is all that it tells. */
enum exit_status list_files(const struct walk_options *options, unsigned threads,
                            const struct style *style, struct output_options output, bool quiet);

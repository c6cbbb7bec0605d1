/* The groups of kgrep's options. Each file here has one group's rows, which fill in a struct
 * request, and a handler for those that do more than store a value. */
#pragma once

#include "base/alloc.h"
#include "cli/kgrep/request.h"
#include "cli/options/option_value.h"

#define OPTION_CONTEXT struct request

extern const struct option_group pattern_options;
extern const struct option_group sequence_options;
extern const struct option_group replace_options;
extern const struct option_group output_options;
extern const struct option_group layout_options;
extern const struct option_group context_options;
extern const struct option_group file_options;
extern const struct option_group selection_options;
extern const struct option_group ignore_file_options;
extern const struct option_group decoding_options;
extern const struct option_group index_options;
extern const struct option_group report_options;
extern const struct option_group tuning_options;
extern const struct option_group grep_only_options;
extern const struct option_group kg_only_options;
extern const struct option_group synonym_options;
extern const struct option_group negation_options;

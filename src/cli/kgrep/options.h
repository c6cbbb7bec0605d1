/* The table of kgrep's options. Their handlers fill in a struct request. */
#pragma once

#include "cli/options/option_table.h"

extern const struct option_table kgrep_options;
extern const struct option_table kg_options;
extern const struct option_table grep_options;

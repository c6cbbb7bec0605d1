/* --index, --build-index and --remove-index. */
#pragma once

#include "base/diag.h"
#include "cli/kgrep/settings.h"
#include "search/indexed/index_gate.h"

/* For a search of lines. NULL unless an index is wanted, is there, and cannot change the results.
 * Under --stats, sets *obstacle if only the last is lacking. */
struct file_gate *index_gate_for(const struct settings *settings, const char **obstacle);

/* These are for the one operand, or else the working directory. */
enum exit_status build_index(const struct settings *settings);
enum exit_status remove_index(const struct settings *settings);

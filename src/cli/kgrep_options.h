/* kgrep's options. One that has a letter goes by that letter. */
#pragma once

#include "cli/option_table.h"

enum kgrep_option {
    KGREP_BINARY_FILES = OPTION_LONG_ONLY,
    KGREP_BUFFER_SIZE,
    KGREP_COLOR,
    KGREP_COLUMN,
    KGREP_COMPARE,
    KGREP_ENCODING,
    KGREP_ENGINE,
    KGREP_EXCLUDE,
    KGREP_EXCLUDE_DIR,
    KGREP_EXCLUDE_FROM,
    KGREP_GROUP_SEPARATOR,
    KGREP_HELP,
    KGREP_INCLUDE,
    KGREP_JSON,
    KGREP_LABEL,
    KGREP_LINE_BUFFERED,
    KGREP_MAX_DECODER_MEMORY,
    KGREP_MAX_EXPANSION,
    KGREP_MAX_LINE,
    KGREP_MAX_NESTING,
    KGREP_MODEL,
    KGREP_NO_GROUP_SEPARATOR,
    KGREP_NO_IGNORE_CASE,
    KGREP_OVERLAP,
    KGREP_PROGRESS,
    KGREP_RAW,
    KGREP_SAMPLE,
    KGREP_STATS,
    KGREP_STRATEGY,
};

extern const struct option_table kgrep_options;

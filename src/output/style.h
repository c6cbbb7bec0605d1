/* How results look. Each format uses the fields that apply to it. */
#pragma once

#include "match/query.h"

enum name_policy { NAMES_WHEN_SEVERAL, NAMES_ALWAYS, NAMES_NEVER };

struct style {
    enum name_policy names;
    bool line_number;
    bool byte_offset;
    bool column;
    bool initial_tab;
    bool null_after_name;
    bool only_matching;
    bool heading;        /* a name stands above its lines, and not before each */
    bool line_per_match; /* --vimgrep */
    bool show_pattern;
    bool replaces;
    bool prints_unmatched; /* as in ripgrep, -o prints a line without a match whole */
    uint64_t diff_context; /* lines around each change in a patch */
    bool omits_zero_counts;
    bool escapes_text;           /* control characters in lines, and not only in names */
    size_t max_columns;          /* 0 for no limit */
    bool color;                  /* the colours themselves come from GREP_COLORS */
    const char *group_separator; /* between groups of context; NULL when there is to be none */

    const struct query *query;
    uint8_t eol;
    bool invert;   /* so that it is the context lines that have matches */
    bool terminal; /* standard output is one */
};

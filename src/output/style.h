/* How results look. */
#pragma once

#include "base/bytes.h"

enum name_policy { NAMES_WHEN_SEVERAL, NAMES_ALWAYS, NAMES_NEVER };

enum report_format { REPORT_NONE, REPORT_TEXT, REPORT_JSON };

struct style {
    enum name_policy names;
    bool line_number;
    bool byte_offset;
    bool column;
    bool initial_tab;
    bool null_after_name;
    bool only_matching;
    bool overlap; /* a match may start inside the one before */
    bool json;
    bool color; /* the colours themselves come from GREP_COLORS */
    bool line_buffered;
    const char *group_separator; /* between groups of context; NULL when there is to be none */
};

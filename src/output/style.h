/* How results look. Each format uses the fields that apply to it. */
#pragma once

#include "match/query.h"
#include "output/hyperlink.h"
#include "output/palette.h"
#include "output/totals.h"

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
    bool trims;           /* white space at the start of a line is left out */
    bool escapes_text;    /* control characters in lines, and not only in names */
    size_t max_columns;   /* 0 for no limit */
    size_t whole_columns; /* a line that is no wider than this is printed whole all the same */
    bool previews;        /* in ripgrep's format, the start of a longer line is printed */
    enum totals_format totals;

    bool color;
    struct palette palette;
    struct hyperlinks hyperlinks; /* only with colour */

    struct bytes selected_mark; /* after each field before a line */
    struct bytes context_mark;
    struct bytes
        group_separator;   /* between groups of context; has no data if there is to be none */
    struct bytes line_end; /* of a line that holds no text */
    uint8_t path_separator;

    /* Colours, JSON and counts take ripgrep's form, and no name is escaped. */
    bool as_ripgrep;
    bool is_serial; /* ripgrep would use one thread, and then puts less between files */

    const struct query *query;
    uint8_t eol;
    bool invert;   /* so that it is the context lines that have matches */
    bool terminal; /* standard output is one */
};

/* That of GNU grep without options. */
struct style style_default(void);

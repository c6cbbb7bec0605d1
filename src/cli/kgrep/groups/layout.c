/* How lines are laid out for a reader or an editor. */
#include "cli/kgrep/groups/groups.h"

enum { OPTION_VIMGREP = OPTION_LONG_ONLY };

static const struct option_spec options[] = {
    OPTION_FLAG(NO_LETTER, "heading", "put a file's name once, above its lines", .age = SINCE_0_2,
                SETS(settings.style.heading, true)),
    OPTION_FLAG(NO_LETTER, "no-heading", "put it before each line", .age = SINCE_0_2,
                SETS(settings.style.heading, false)),
    OPTION_VALUE(NO_LETTER, "max-columns", "NUM", "cut longer lines to excerpts; 0 for no limit",
                 .age = SINCE_0_2, COUNT_IN(settings.style.max_columns, 0, INT32_MAX)),
    OPTION_FLAG(NO_LETTER, "show-pattern", "put the pattern that matched before the text",
                .age = SINCE_0_2, SETS(settings.style.show_pattern, true)),
    OPTION_FLAG(OPTION_VIMGREP, "vimgrep", "print FILE:LINE:COLUMN:TEXT for every match",
                .age = SINCE_0_2),
};

static void apply(void *context, const struct option_spec *option, const char *value) {
    (void)value;
    struct request *request = context;
    struct style *style = &request->settings.style;
    if (option->id == OPTION_VIMGREP) {
        style->line_per_match = style->column = true;
        style->names = NAMES_ALWAYS;
        request->no_line_number = false;
    }
}

const struct option_group layout_options = {"Layout", options, COUNT_OF(options), apply};

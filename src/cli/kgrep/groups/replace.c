/* Matches that span lines, and what to print in their place. */
#include "cli/kgrep/groups/groups.h"

static const struct option_spec options[] = {
    OPTION_FLAG(NO_LETTER, "multiline", "let a match span lines", .age = SINCE_0_3,
                SETS(settings.multiline, true)),
    OPTION_FLAG(NO_LETTER, "multiline-dotall", "then let a dot match a newline too",
                .age = SINCE_0_3, SETS(settings.query.rules.dotall, true)),
    OPTION_VALUE(NO_LETTER, "replace", "TEXT", "print TEXT for each match; $1 is a group",
                 .age = SINCE_0_3, TEXT_IN(settings.replacement)),
    OPTION_FLAG(NO_LETTER, "passthru", "print the other lines too", .age = SINCE_0_3,
                SETS(settings.lines.passthru, true)),
    OPTION_FLAG(NO_LETTER, "diff", "print the replacements as a patch; change no file",
                .age = SINCE_0_3, SETS(diff, true)),
};

const struct option_group replace_options = {"Across lines, and replacing", options,
                                             COUNT_OF(options), NULL};

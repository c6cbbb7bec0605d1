/* Which ignore files count. */
#include "cli/kgrep/groups/groups.h"

static const struct option_spec options[] = {
    OPTION_FLAG(NO_LETTER, "ignore-files", "skip what git or a .ignore file ignores",
                .age = SINCE_0_2, SETS(settings.walk.obeys_ignore_files, true)),
    OPTION_FLAG(NO_LETTER, "no-ignore-files", "search what is ignored too", .age = SINCE_0_2,
                SETS(settings.walk.obeys_ignore_files, false)),
    OPTION_FLAG(NO_LETTER, "no-ignore-dot", "do without .ignore files", .age = SINCE_0_3,
                SETS(settings.walk.ignores.skips_dot, true)),
    OPTION_FLAG(NO_LETTER, "no-ignore-vcs", "do without all of git's rules", .age = SINCE_0_3,
                SETS(settings.walk.ignores.skips_vcs, true)),
    OPTION_FLAG(NO_LETTER, "no-ignore-exclude", "do without .git/info/exclude", .age = SINCE_0_3,
                SETS(settings.walk.ignores.skips_exclude, true)),
    OPTION_FLAG(NO_LETTER, "no-ignore-global", "do without git's core.excludesFile",
                .age = SINCE_0_3, SETS(settings.walk.ignores.skips_global, true)),
    OPTION_FLAG(NO_LETTER, "no-ignore-parent", "do without the files above each operand",
                .age = SINCE_0_3, SETS(settings.walk.ignores.skips_parents, true)),
    OPTION_FLAG(NO_LETTER, "no-require-git", "obey .gitignore outside a repository too",
                .age = SINCE_0_3, SETS(settings.walk.ignores.needs_no_repository, true)),
    OPTION_FLAG(NO_LETTER, "ignore-file-case-insensitive", "ignore case in all their rules",
                .age = SINCE_0_3, SETS(settings.walk.ignores.ignore_case, true)),
};

const struct option_group ignore_file_options = {"Ignore files", options, COUNT_OF(options), NULL};

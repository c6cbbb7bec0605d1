/* Which ignore files are read, and how. */
#pragma once

#include "walk/glob/rule_set.h"

/* All zeros reads them all, and as git does. */
struct ignore_options {
    bool skips_dot; /* .ignore and .rgignore */
    bool skips_vcs; /* all of git's */
    bool skips_exclude;
    bool skips_global;
    bool skips_parents; /* those above an operand */
    bool needs_no_repository;
    bool ignore_case;
    bool is_quiet; /* about lines that are no globs */

    /* .rgignore counts, and globs have braces. Of git's settings only the user's file of rules
     * does, so tracked files are ignored like any others, and .git is merely hidden. */
    bool as_ripgrep;

    /* Then these two come after all other rules, and see paths from the working directory. */
    struct rule_set *global; /* holds only where git's rules do */
    struct rule_set *named;
};

/* Adds the rules in a file's text. Returns NULL, or what is wrong with a line that is left out. */
const char *ignore_options_parse(const struct ignore_options *options, struct bytes text,
                                 struct rule_set **rules);

/* Sets `global`. */
void ignore_options_read_global(struct ignore_options *options);

void ignore_options_free(struct ignore_options *options);

/* Hints for ripgrep's users, to whom some of kg's options mean something else. */
#pragma once

#include "cli/kgrep/settings.h"
#include "cli/kgrep/text_list.h"

enum slip_moment {
    BEFORE_OPTIONS, /* since the option ends the program, turns hints off, or leaves a line open */
    AFTER_SEARCH,
    AFTER_MISSING_FILE, /* which shows that a value was taken for the pattern */
};

/* For settings->spellings. */
const char *list_spellings(int argc, char *const *argv, struct text_list *texts);

void hint_at_slips(const struct settings *settings, enum slip_moment moment);

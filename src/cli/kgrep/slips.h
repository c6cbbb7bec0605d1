/* Hints for ripgrep's users, to whom some of kg's options mean something else. */
#pragma once

#include "cli/kgrep/settings.h"

enum slip_moment {
    BEFORE_OPTIONS, /* since the option ends the program, or turns hints off */
    AFTER_SEARCH,
    AFTER_MISSING_FILE, /* which shows that a value was taken for the pattern */
};

void hint_at_slips(const struct settings *settings, enum slip_moment moment);

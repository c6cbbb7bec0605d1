/* Advice on the likely mistakes that the outcome of a search reveals. */
#pragma once

#include "base/diag.h"
#include "cli/kgrep/settings.h"

void hint_after_search(const struct settings *settings, const struct search_outcome *outcome);

/* For --files, when it has found none. */
void hint_after_listing(const struct settings *settings, enum exit_status status);

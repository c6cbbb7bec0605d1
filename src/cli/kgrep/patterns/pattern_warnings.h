/* Warnings of patterns that are valid, but cannot do what they seem to. */
#pragma once

#include "cli/kgrep/settings.h"

/* For settings whose patterns have compiled. Each kind of mistake is named once. */
void warn_of_misleading_patterns(const struct settings *settings);

/* rg: ripgrep 15's command line, over the same settings as kgrep's. */
#pragma once

#include "cli/kgrep/programs.h"

extern const struct option_table rg_options;

argument_reader rg_read_arguments;

/* Once the patterns are loaded, chooses their syntax, their case and how the text is read. */
void rg_settle_patterns(struct command *command, const struct request *request);

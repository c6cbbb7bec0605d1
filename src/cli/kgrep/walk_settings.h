/* From the operands and the options that choose files to the settings of the walk. */
#pragma once

#include "cli/kgrep/command.h"

/* The operands before the first are no paths. */
void settle_walk(struct command *command, struct request *request, size_t first_operand);

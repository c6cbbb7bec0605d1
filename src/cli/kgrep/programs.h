/* What the program's name chooses: the spellings of the options, and the defaults. */
#pragma once

#include "cli/kgrep/command.h"

/* Fills in a request that has kgrep's defaults, and its operands. The command has its options. */
typedef void argument_reader(struct command *command, struct request *request, int argc,
                             char **argv);

/* For the programs that take GNU's options, once their defaults are set. */
argument_reader read_gnu_arguments;

/* Chooses by the name, and sets command->options. */
argument_reader read_arguments;

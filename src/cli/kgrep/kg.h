/* kg: the same program with the defaults that ripgrep has taught people to expect. */
#pragma once

#include "cli/kgrep/programs.h"

argument_reader kg_read_arguments;

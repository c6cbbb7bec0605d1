/* A file that an option names, such as one of patterns. "-" is standard input. */
#pragma once

#include "input/unwrap.h"

const char *named_file_name(const char *path);

/* Visits its texts. A file that cannot be opened ends the program with status 2. */
void named_file_unwrap(const char *path, const struct unwrap_options *options,
                       const struct text_visitor *visitor);

/* A file that an option names, such as one of patterns. "-" is standard input. */
#pragma once

#include "input/unwrap.h"

const char *named_file_name(const char *path);

/* Visits its texts. A file that cannot be opened ends the program with status 2. */
void named_file_unwrap(const char *path, const struct unwrap_options *options,
                       const struct text_visitor *visitor);

/* Appends all of such a file's texts, each ending in a newline if `ends_lines`. Damage ends the
 * program. */
void named_file_read(struct buffer *list, const char *path, const struct unwrap_options *options,
                     bool ends_lines);

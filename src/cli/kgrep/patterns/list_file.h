/* Files that list one item on each line: patterns or globs. */
#pragma once

#include "input/unwrap.h"

/* Appends the lines of a file ("-" is standard input), each ended by a bare newline. Unless
 * options->raw, the file is unwrapped like any input and CRLF ends a line; options->encoding
 * applies only if it is not UTF-8. A file that cannot be read whole ends the program with status 2.
 */
void list_file_read(struct buffer *lines, const char *path, const struct unwrap_options *options);

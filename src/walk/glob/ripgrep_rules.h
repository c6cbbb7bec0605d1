/* Ignore files as ripgrep reads them, which is not quite as git does. */
#pragma once

#include "walk/glob/rule_set.h"

/* As rule_set_add_lines. Returns NULL, or what is wrong with the first line that is left out. */
const char *rule_set_add_ripgrep_lines(struct rule_set **set, struct bytes text, unsigned flags);

/* Appends the same glob in git's syntax, but for its braces. A leading "!" stays. */
void append_ripgrep_glob(struct buffer *out, struct bytes glob, bool allows_unclosed_class);

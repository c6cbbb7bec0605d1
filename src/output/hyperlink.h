/* Links from a terminal to a place in a file (OSC 8), in a format such as file://{host}{path}. */
#pragma once

#include "base/bytes.h"

#define HYPERLINK_END "\033]8;;\033\\"

struct hyperlinks {
    const char *format; /* NULL for none */
    const char *host;
};

/* Takes a format or its alias, such as "vscode". Returns NULL, or what is wrong. */
const char *hyperlinks_choose(struct hyperlinks *links, const char *format);

bool hyperlinks_have_lines(const struct hyperlinks *links);

/* Appends a file's whole path, as a link has it; or nothing if the name is no file's. */
void append_hyperlink_path(struct buffer *out, const char *name);

/* Appends what starts a link, for such a path. Lines and columns count from 1. */
void append_hyperlink(struct buffer *out, const struct hyperlinks *links, struct bytes path,
                      uint64_t line, uint64_t column);

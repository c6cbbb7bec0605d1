/* Reading ignore files and files of settings. */
#pragma once

#include "base/bytes.h"

/* Replaces text with the whole of a regular file, whose path starts at the directory `at`, and
 * returns 0 or an errno. Anything but a regular file counts as ENOENT, and is never waited for. So
 * does a path through a directory that may not be searched, such as another user's home. */
int small_file_read(int at, const char *path, bool follow_link, struct buffer *text);

/* The path of a name in a directory, unless the name is absolute. The caller frees it. */
__attribute__((returns_nonnull)) char *path_in(const char *directory, const char *name);

/* Appends $XDG_CONFIG_HOME, or else ~/.config. Returns false if neither is known. */
bool append_config_home(struct buffer *path);

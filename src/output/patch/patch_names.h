/* The names under which a patch, applied in the current directory, finds its files. Neither git nor
 * patch follows a symbolic link or leaves that directory, so a name is a file's real path from
 * there.
 *
 * Threads: for one at a time. */
#pragma once

#include "base/hash_table.h"
#include "match/literal_list.h"

struct patch_names {
    char *directory;          /* the current one, or NULL if it cannot be told */
    bool is_below_repository; /* its parent is the top of a git work tree */
    struct literal_list taken;
    struct hash_table indices;
};

void patch_names_init(struct patch_names *names);
void patch_names_free(struct patch_names *names);

/* Appends the two lines that name a file in a patch. Returns NULL, or why there can be none, as
 * when it has been named already. */
const char *patch_names_take(struct patch_names *names, const char *path, struct buffer *header);

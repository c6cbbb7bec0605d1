/* The paths that git tracks, from its index: see gitformat-index(5). */
#pragma once

#include "base/bytes.h"

struct git_index {
    struct buffer names; /* each ends with a NUL */
    const char **paths;  /* in `names`, sorted */
    size_t count;
    bool ignore_case;
};

/* Reads versions 2 to 4, with the shared part of a split index. A file that does not exist lists
 * nothing. Returns NULL, or why the paths are not all listed. */
const char *git_index_read(struct git_index *index, const char *path, size_t hash_size,
                           bool ignore_case);

/* Whether the path is listed, or for a directory any below it. */
bool git_index_has(const struct git_index *index, struct bytes path, bool is_directory);

void git_index_free(struct git_index *index);

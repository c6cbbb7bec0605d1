/* The settings of git that bear on what it ignores. */
#pragma once

#include "walk/ignore/repository.h"

struct git_config {
    struct buffer excludes_file; /* core.excludesFile or its default; empty for none */
    bool ignore_case;            /* core.ignoreCase */
};

/* Reads the settings of the system, the user, the repository and the environment, with the files
 * that they include. The repository may be none. Free excludes_file afterwards. */
void git_config_read(struct git_config *config, const struct repository *repository);

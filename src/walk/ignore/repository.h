/* Where a git repository keeps its parts. Paths here are real, and a work tree's ends with a slash.
 */
#pragma once

#include "base/bytes.h"

/* All zeros is none. One that could not be opened needs no freeing. */
struct repository {
    char *directory;
    char *common_directory; /* another in a linked work tree */
    char *work_tree;        /* if core.worktree or the environment names one; otherwise NULL */
    char *index;
    char *alias; /* of the directory, through the symbolic links in $PWD; or NULL */
    bool has_worktree_config;
    size_t hash_size;
};

/* Opens the repository that .git in this directory is or names. Returns false if there is none. */
bool repository_open(struct repository *repository, const char *directory);

/* Opens the one that git would use in the working directory, if the environment or core.worktree
 * makes it more than that. Then it has a work tree. */
bool repository_open_current(struct repository *repository);

/* Whether it has a HEAD, as every true one does. */
bool repository_is_sound(const struct repository *repository);

/* Replaces the buffer's contents with the branch that is checked out, or with nothing. */
void repository_read_branch(const struct repository *repository, struct buffer *branch);

void repository_free(const struct repository *repository);

/* The length of the longest of GIT_CEILING_DIRECTORIES that holds or is this directory, with its
 * slash; or 0. Git looks for no repository that far up. */
size_t ceiling_length(const char *directory);

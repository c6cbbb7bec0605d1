/* Where indexes are kept, and how one is replaced. Each is a file in $XDG_CACHE_HOME/kgrep, named
 * by a hash of its tree's real path. */
#pragma once

#include "base/bytes.h"

#include <sys/types.h>

/* All zeros is none. */
struct index_place {
    char *root; /* the tree's real path */
    char *path; /* the index's */
};

/* For the index of exactly this directory, whether or not there is one. Returns NULL or the cause.
 */
const char *index_place_of(struct index_place *place, const char *directory, bool may_be_gone);

/* Opens the index of a path, or of the nearest directory above it that has one. Returns -1 if none
 * has. */
int index_place_find(struct index_place *place, const char *path);

/* Returns -1 with errno set. */
int index_place_open(const struct index_place *place);

void index_place_free(struct index_place *place);

/* Removes the index, and what a killed build has left. Returns false with errno set. */
bool index_place_remove(const struct index_place *place);

/* A new index that is being written beside the old one. */
struct index_draft {
    int fd;
    pid_t keeper; /* the process that renames or removes it, which the sandbox forbids */
    int orders;   /* pipes to and from that */
    int answers;
};

/* Call it before the sandbox is entered. Returns NULL or the cause. */
const char *index_draft_begin(struct index_draft *draft, const struct index_place *place);

/* Puts the draft in the index's place if it `is_whole`, and otherwise removes it, as the end of
 * this process does. Returns 0 or an errno. */
int index_draft_end(struct index_draft *draft, bool is_whole);

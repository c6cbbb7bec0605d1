/* --glob, --type and --type-not, with ripgrep's rules. */
#pragma once

#include "walk/glob/rule_set.h"

enum path_choice {
    PATH_OPEN,      /* nothing is said about the path */
    PATH_BY_GLOB,   /* a glob asks for it */
    PATH_BY_TYPE,   /* a type does */
    PATH_EXCLUDED,  /* either refuses it */
    PATH_UNMATCHED, /* a file, when only others are asked for; its members still may be */
};

/* Globs of which the last that matches decides. All zeros is none. */
struct glob_list {
    struct rule_set *rules;
    bool has_inclusion;
};

/* Types are consulted only where the globs leave a path open. All zeros leaves every path open. */
struct path_filter {
    struct glob_list globs;
    struct glob_list types; /* for files only */
};

/* As rule_set_add. A glob that negates excludes what it matches. */
const char *glob_list_add(struct glob_list *list, const char *glob, unsigned flags);

static inline bool path_filter_is_empty(const struct path_filter *filter) {
    return !filter->globs.rules && !filter->types.rules;
}

enum path_choice path_filter_select(const struct path_filter *filter, struct path path);

/* The same for a path as it was given, which may start with "./". */
enum path_choice path_filter_select_name(const struct path_filter *filter, const char *name,
                                         bool is_directory);

/* Without any "./" and "/" that it starts with. */
const char *path_without_dot(const char *path);

void path_filter_free(struct path_filter *filter);

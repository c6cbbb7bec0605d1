/* Globs in the syntax of .gitignore, of which the last that matches decides. They are indexed by
 * their literal bytes, so that the time to judge a path hardly grows with their number. */
#pragma once

#include "base/bytes.h"

enum rule_match { RULE_NONE, RULE_PLAIN, RULE_NEGATED };

/* A file or directory to judge. */
struct path {
    struct bytes text; /* from the directory that the rules belong to */
    size_t name_start; /* of its last component */
    bool is_directory;
};

/* The same path as seen from a directory on the way, whose path and slash have this length. */
static inline struct path path_below(struct path path, size_t prefix_length) {
    path.text = bytes_slice(path.text, prefix_length, path.text.length);
    path.name_start -= prefix_length;
    return path;
}

/* NULL is an empty set. Any number of threads may match against a set that no longer changes. */
struct rule_set;

enum rule_flag {
    RULE_NEGATES = 1,
    RULE_IGNORES_CASE = 2,
    RULE_DROPS_DOT = 4, /* paths have no "./", so that means what a leading slash does */
};

/* A slash at the end of the glob limits it to directories. With another slash it is matched against
 * the whole path, and otherwise against the last component. It may have braces. Returns NULL, or
 * what is wrong with it. */
const char *rule_set_add(struct rule_set **set, const char *glob, unsigned flags);

/* Adds the rules of an ignore file, as git reads them. */
void rule_set_add_lines(struct rule_set **set, struct bytes text, unsigned flags);

enum rule_match rule_set_match(const struct rule_set *set, struct path path, bool ignore_case);

void rule_set_free(struct rule_set *set);

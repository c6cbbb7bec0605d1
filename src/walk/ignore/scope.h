/* The ignore rules that hold in a directory: its own, and through a chain those of its parents.
 * Paths here are absolute, and a directory's ends with a slash. */
#pragma once

#include "walk/ignore/ignore_options.h"

/* NULL is the scope without rules. Threads may share one. */
struct ignore_scope;

/* What can change the rules in a directory. All but the last are names in it. */
enum ignore_marker {
    MARKER_GIT = 1,
    MARKER_JUJUTSU = 2,
    MARKER_SAPLING = 4,
    MARKER_GITIGNORE = 8,
    MARKER_IGNORE = 16,
    MARKER_RGIGNORE = 32,
    MARKER_ONLY_TRACKED = 64, /* git ignores the directory, but tracks something in it */
};

/* The marker that a name is, or 0. */
unsigned ignore_marker_of(const char *name);

/* Whether a name of this kind is where a repository keeps its own data. */
bool is_repository_data(const char *name, bool is_directory);

/* Is told of each file that exists and cannot be read. Without an ignore file more is searched,
 * which is harmless; without git's index, less. */
struct ignore_reporter {
    void (*unreadable)(void *context, const char *path, const char *cause, bool is_harmless);
    void *context;
};

/* The scope inside a directory that has these markers. `outer` must outlive it. */
struct ignore_scope *ignore_scope_enter(struct ignore_scope *outer, const char *directory, int fd,
                                        unsigned markers, const struct ignore_options *options,
                                        const struct ignore_reporter *reporter);

/* The scope inside a directory that is not open, with the rules of all its parents. */
struct ignore_scope *ignore_scope_within(const char *directory,
                                         const struct ignore_options *options,
                                         const struct ignore_reporter *reporter);

enum ignore_verdict {
    VERDICT_NONE,
    VERDICT_WANTED, /* a rule says that the path is not ignored */
    VERDICT_IGNORED,
    VERDICT_IGNORED_UNLESS_TRACKED,
};

enum ignore_verdict ignore_scope_match(const struct ignore_scope *scope, struct path path);

/* For a path from the working directory that has no verdict yet: that of the options' own rules. */
enum ignore_verdict ignore_options_match(const struct ignore_options *options,
                                         const struct ignore_scope *scope, struct path path);

/* For a path with the last verdict: whether git tracks it, or anything below it. The first call in
 * a work tree reads its index. */
bool ignore_scope_tracks(const struct ignore_scope *scope, struct path path,
                         const struct ignore_reporter *reporter);

/* Frees a scope and those around it, up to `kept`. */
void ignore_scope_free(struct ignore_scope *scope, const struct ignore_scope *kept);

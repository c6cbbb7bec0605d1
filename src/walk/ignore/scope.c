/* Threads: a scope does not change once made, but for the index of its work tree. `lock` guards the
 * reading of that, after which it is fixed too. */
#include "walk/ignore/scope.h"

#include "base/alloc.h"
#include "walk/ignore/git_config.h"
#include "walk/ignore/git_index.h"
#include "walk/ignore/small_file.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

struct work_tree {
    size_t prefix_length; /* of its top's path */
    bool ignore_case;
    char *index_path; /* NULL unless it is git's */
    size_t hash_size;
    pthread_mutex_t lock;
    atomic_bool has_index;
    struct git_index index;
};

/* By falling rank. A rule of one kind overrules those of later kinds in any directory. */
enum rule_kind {
    FROM_RGIGNORE,
    FROM_IGNORE,
    FROM_GITIGNORE, /* these two hold only within their work tree */
    FROM_EXCLUDES,  /* the repository's and the user's */
    RULE_KINDS,
};

struct ignore_scope {
    struct ignore_scope *outer;
    size_t prefix_length; /* of its directory's path */
    struct rule_set *rules[RULE_KINDS];
    unsigned kinds; /* a bit for each that has rules here or further out */
    bool only_tracked;
    bool is_top;                /* of the work tree, which it owns */
    struct work_tree *tree;     /* or NULL */
    struct repository *current; /* from repository_open_current, or NULL; the outermost owns it */
};

/* A directory whose rules are being read. */
struct rule_source {
    const char *directory;
    int fd;         /* or AT_FDCWD if it is not open */
    bool has_rules; /* otherwise it is only looked at for being a top */
    const struct ignore_options *options;
    const struct ignore_reporter *reporter;
    struct buffer text;
};

unsigned ignore_marker_of(const char *name) {
    return name[0] != '.'                    ? 0
           : strcmp(name, ".git") == 0       ? MARKER_GIT
           : strcmp(name, ".jj") == 0        ? MARKER_JUJUTSU
           : strcmp(name, ".sl") == 0        ? MARKER_SAPLING
           : strcmp(name, ".gitignore") == 0 ? MARKER_GITIGNORE
           : strcmp(name, ".ignore") == 0    ? MARKER_IGNORE
           : strcmp(name, ".rgignore") == 0  ? MARKER_RGIGNORE
                                             : 0;
}

bool is_repository_data(const char *name, bool is_directory) {
    return ignore_marker_of(name) &
           (MARKER_GIT | (is_directory ? MARKER_JUJUTSU | MARKER_SAPLING : 0));
}

static void add_rules(struct rule_source *site, const char *directory, const char *name,
                      bool follow_link, struct rule_set **rules) {
    char *path = path_in(directory, name);
    const bool is_open = directory == site->directory && site->fd != AT_FDCWD;
    const int error = small_file_read(site->fd, is_open ? name : path, follow_link, &site->text);
    const char *flaw = error == 0
                           ? ignore_options_parse(site->options, buffer_bytes(&site->text), rules)
                       : error != ENOENT ? strerror(error)
                                         : NULL;
    if (flaw) {
        site->reporter->unreadable(site->reporter->context, path, flaw, true);
    }
    free(path);
}

static void become_top(struct ignore_scope *scope) {
    scope->tree = xcalloc(1, sizeof *scope->tree);
    scope->tree->prefix_length = scope->prefix_length;
    pthread_mutex_init(&scope->tree->lock, NULL);
    scope->is_top = true;
    scope->only_tracked = false;
}

static void add_excludes(struct ignore_scope *scope, struct rule_source *site,
                         const struct repository *repository) {
    if (repository->directory && site->has_rules && !site->options->skips_exclude) {
        add_rules(site, repository->common_directory, "info/exclude", true,
                  &scope->rules[FROM_EXCLUDES]);
    }
}

/* The last rule that matches decides, so those that git ranks lowest are added first. */
static void start_work_tree(struct ignore_scope *scope, struct rule_source *site,
                            const struct repository *repository) {
    struct git_config config;
    git_config_read(&config, repository);
    become_top(scope);
    scope->tree->ignore_case = config.ignore_case;
    if (config.excludes_file.length > 0 && !site->options->skips_global) {
        add_rules(site, site->directory, buffer_text(&config.excludes_file), true,
                  &scope->rules[FROM_EXCLUDES]);
    }
    buffer_free(&config.excludes_file);
    if (repository->directory) {
        scope->tree->index_path = xstrdup(repository->index);
        scope->tree->hash_size = repository->hash_size;
    }
    add_excludes(scope, site, repository);
}

static bool has_directory(const struct rule_source *site, const char *name_with_slash) {
    char *path = path_in(site->directory, name_with_slash);
    const bool has = access(path, F_OK) == 0;
    free(path);
    return has;
}

static bool is_current_top(const struct repository *current, const char *directory) {
    return current && strcmp(current->work_tree, directory) == 0;
}

/* Within a work tree, git passes over a .git that is no repository, and knows no other kind. */
static void look_for_top(struct ignore_scope *scope, struct rule_source *site, unsigned markers) {
    const struct repository *current = scope->current;
    struct repository repository = {0};
    if (is_current_top(current, site->directory)) {
        start_work_tree(scope, site, current);
    } else if (markers & MARKER_GIT && repository_open(&repository, site->directory)) {
        const bool belongs_elsewhere =
            current && strcmp(current->directory, repository.directory) == 0;
        if (!scope->tree || (!belongs_elsewhere && repository_is_sound(&repository))) {
            start_work_tree(scope, site, &repository);
        }
        repository_free(&repository);
    } else if (!scope->tree && ((markers & MARKER_JUJUTSU && has_directory(site, ".jj/")) ||
                                (markers & MARKER_SAPLING && has_directory(site, ".sl/")) ||
                                site->options->needs_no_repository)) {
        start_work_tree(scope, site, &repository);
    }
}

/* Any .git makes a top. Where none is needed, the rules above one go on holding below it. */
static void look_for_top_as_ripgrep(struct ignore_scope *scope, struct rule_source *site,
                                    unsigned markers) {
    struct repository repository = {0};
    const bool has_git = markers & MARKER_GIT && repository_open(&repository, site->directory);
    if (site->options->needs_no_repository
            ? !scope->tree
            : has_git || (markers & MARKER_JUJUTSU && has_directory(site, ".jj/"))) {
        become_top(scope);
    }
    if (has_git) {
        add_excludes(scope, site, &repository);
        repository_free(&repository);
    }
}

static void add_own_rules(struct ignore_scope *scope, struct rule_source *site, unsigned markers) {
    const struct ignore_options *options = site->options;
    if (markers & MARKER_GITIGNORE && scope->tree && !scope->only_tracked) {
        add_rules(site, site->directory, ".gitignore", options->as_ripgrep,
                  &scope->rules[FROM_GITIGNORE]);
    }
    if (markers & MARKER_IGNORE && !options->skips_dot) {
        add_rules(site, site->directory, ".ignore", true, &scope->rules[FROM_IGNORE]);
    }
    if (markers & MARKER_RGIGNORE && !options->skips_dot && options->as_ripgrep) {
        add_rules(site, site->directory, ".rgignore", true, &scope->rules[FROM_RGIGNORE]);
    }
}

static struct ignore_scope *enter(struct ignore_scope *outer, struct rule_source site,
                                  unsigned markers) {
    if (!markers && !(outer && is_current_top(outer->current, site.directory))) {
        return outer;
    }
    struct ignore_scope scope = {.outer = outer, .prefix_length = strlen(site.directory)};
    if (outer) {
        scope.only_tracked = outer->only_tracked || markers & MARKER_ONLY_TRACKED;
        scope.tree = outer->tree;
        scope.current = outer->current;
    }
    if (!site.options->skips_vcs) {
        (site.options->as_ripgrep ? look_for_top_as_ripgrep : look_for_top)(&scope, &site, markers);
    }
    add_own_rules(&scope, &site, site.has_rules ? markers : 0);
    buffer_free(&site.text);
    for (unsigned kind = 0; kind < RULE_KINDS; kind++) {
        scope.kinds |= scope.rules[kind] ? 1U << kind : 0;
    }
    if (scope.kinds == 0 && !scope.is_top && !(markers & MARKER_ONLY_TRACKED)) {
        return outer;
    }
    scope.kinds |= outer ? outer->kinds : 0;
    return memcpy(xmalloc(1, sizeof scope), &scope, sizeof scope);
}

struct ignore_scope *ignore_scope_enter(struct ignore_scope *outer, const char *directory, int fd,
                                        unsigned markers, const struct ignore_options *options,
                                        const struct ignore_reporter *reporter) {
    return enter(outer, (struct rule_source){directory, fd, true, options, reporter, {0}}, markers);
}

static struct ignore_scope *outermost_scope(void) {
    struct repository current;
    if (!repository_open_current(&current)) {
        return NULL;
    }
    struct ignore_scope *scope = xcalloc(1, sizeof *scope);
    scope->current = memcpy(xmalloc(1, sizeof current), &current, sizeof current);
    return scope;
}

struct ignore_scope *ignore_scope_within(const char *directory,
                                         const struct ignore_options *options,
                                         const struct ignore_reporter *reporter) {
    const size_t ceiling = options->as_ripgrep ? 0 : ceiling_length(directory);
    struct ignore_scope *scope = options->as_ripgrep ? NULL : outermost_scope();
    struct buffer parent = {0};
    for (const char *at = directory; *at; at++) {
        buffer_append_byte(&parent, (uint8_t)*at);
        if (*at == '/') {
            const unsigned tops =
                parent.length > ceiling ? MARKER_GIT | MARKER_JUJUTSU | MARKER_SAPLING : 0;
            const struct rule_source site = {
                buffer_text(&parent), AT_FDCWD, !options->skips_parents, options, reporter, {0}};
            scope = enter(scope, site, tops | MARKER_GITIGNORE | MARKER_IGNORE | MARKER_RGIGNORE);
        }
    }
    buffer_free(&parent);
    return scope;
}

static enum ignore_verdict verdict_of(enum rule_match match, enum ignore_verdict if_plain) {
    return match == RULE_PLAIN ? if_plain : match == RULE_NEGATED ? VERDICT_WANTED : VERDICT_NONE;
}

/* Nearer files come before farther ones. */
static enum rule_match match_kind(const struct ignore_scope *scope, enum rule_kind kind,
                                  struct path path) {
    const bool is_gits = kind >= FROM_GITIGNORE;
    const bool ignore_case = is_gits && scope->tree->ignore_case;
    enum rule_match match = RULE_NONE;
    for (const struct ignore_scope *at = scope; match == RULE_NONE && at && at->kinds >> kind & 1;
         at = is_gits && at->is_top ? NULL : at->outer) {
        match = rule_set_match(at->rules[kind], path_below(path, at->prefix_length), ignore_case);
    }
    return match;
}

enum ignore_verdict ignore_scope_match(const struct ignore_scope *scope, struct path path) {
    enum rule_match match = match_kind(scope, FROM_RGIGNORE, path);
    match = match == RULE_NONE ? match_kind(scope, FROM_IGNORE, path) : match;
    if (match != RULE_NONE || !scope || !scope->tree) {
        return verdict_of(match, VERDICT_IGNORED);
    }
    match = scope->only_tracked ? RULE_PLAIN : match_kind(scope, FROM_GITIGNORE, path);
    match = match == RULE_NONE ? match_kind(scope, FROM_EXCLUDES, path) : match;
    return verdict_of(match,
                      scope->tree->index_path ? VERDICT_IGNORED_UNLESS_TRACKED : VERDICT_IGNORED);
}

enum ignore_verdict ignore_options_match(const struct ignore_options *options,
                                         const struct ignore_scope *scope, struct path path) {
    const enum rule_match match =
        scope && scope->tree ? rule_set_match(options->global, path, false) : RULE_NONE;
    return verdict_of(match == RULE_NONE ? rule_set_match(options->named, path, false) : match,
                      VERDICT_IGNORED);
}

static void read_index(struct work_tree *tree, const struct ignore_reporter *reporter) {
    const char *flaw =
        git_index_read(&tree->index, tree->index_path, tree->hash_size, tree->ignore_case);
    if (flaw) {
        struct buffer cause = {0};
        buffer_printf(&cause, "%s; tracked files that a rule ignores may be left out", flaw);
        reporter->unreadable(reporter->context, tree->index_path, buffer_text(&cause), false);
        buffer_free(&cause);
    }
    tree->has_index = true;
}

bool ignore_scope_tracks(const struct ignore_scope *scope, struct path path,
                         const struct ignore_reporter *reporter) {
    struct work_tree *tree = scope->tree;
    if (!tree->has_index) {
        pthread_mutex_lock(&tree->lock);
        if (!tree->has_index) {
            read_index(tree, reporter);
        }
        pthread_mutex_unlock(&tree->lock);
    }
    return git_index_has(&tree->index, path_below(path, tree->prefix_length).text,
                         path.is_directory);
}

static void work_tree_free(struct work_tree *tree) {
    git_index_free(&tree->index);
    pthread_mutex_destroy(&tree->lock);
    free(tree->index_path);
    free(tree);
}

void ignore_scope_free(struct ignore_scope *scope, const struct ignore_scope *kept) {
    while (scope && scope != kept) {
        struct ignore_scope *outer = scope->outer;
        if (scope->is_top) {
            work_tree_free(scope->tree);
        }
        if (!outer && scope->current) {
            repository_free(scope->current);
            free(scope->current);
        }
        for (size_t kind = 0; kind < RULE_KINDS; kind++) {
            rule_set_free(scope->rules[kind]);
        }
        free(scope);
        scope = outer;
    }
}

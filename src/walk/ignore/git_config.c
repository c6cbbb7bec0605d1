#include "walk/ignore/git_config.h"

#include "walk/glob/glob.h"
#include "walk/ignore/git_settings.h"
#include "walk/ignore/small_file.h"

#include <fcntl.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

/* The first is git's. Files that include each other twice over would still take for ever. */
enum { DEEPEST_INCLUDE = 10, MOST_FILES = 1000 };

struct reader {
    struct git_config *config;
    const struct repository *repository;
    const char *path; /* of the file being read, or NULL */
    unsigned depth;
    unsigned files;

    /* A condition on the remotes sees those of later files too, so it takes a second pass. */
    struct buffer urls; /* each ends with a NUL */
    bool needs_urls;
    bool has_urls;
};

static void read_file(struct reader *reader, const char *path);

/* Appends a path with "~" or "~user" at its start replaced. */
static void append_path(struct buffer *out, const char *path) {
    const size_t tilde_length = *path == '~' ? strcspn(path, "/") : 0;
    const char *home = tilde_length == 1 ? getenv("HOME") : NULL;
    struct passwd entry;
    char strings[4096];
    if (tilde_length > 1) {
        char user[256];
        struct passwd *found = NULL;
        snprintf(user, sizeof user, "%.*s", (int)tilde_length - 1, path + 1);
        getpwnam_r(user, &entry, strings, sizeof strings, &found);
        home = found ? found->pw_dir : NULL;
    }
    buffer_printf(out, "%s%s", home ? home : "", home ? path + tilde_length : path);
}

/* Appends the directory of a file, with its slash. */
static void append_directory_of(struct buffer *out, const char *path) {
    const char *slash = strrchr(path, '/');
    buffer_printf(out, "%.*s", slash ? (int)(slash - path) + 1 : 0, path);
}

/* A slash at the end of a condition's glob stands for all below. */
static bool condition_matches(struct buffer *glob, const char *text, bool ignore_case) {
    if (glob->length > 0 && glob->data[glob->length - 1] == '/') {
        buffer_append_text(glob, "**");
    }
    return text && *text && glob_matches(buffer_text(glob), bytes_of(text), ignore_case);
}

/* Git resolves the symbolic links in the directory that a glob starts from, and no others. */
static void append_place_glob(struct buffer *glob, const struct reader *reader, const char *place) {
    const char *home = getenv("HOME");
    const bool is_here = after_prefix(place, "./") && reader->path;
    char *real = is_here                             ? realpath(reader->path, NULL)
                 : after_prefix(place, "~/") && home ? realpath(home, NULL)
                                                     : NULL;
    if (!real) {
        buffer_append_text(glob, *place == '/' || *place == '~' ? "" : "**/");
        append_path(glob, place);
        return;
    }
    for (const char *at = real, *end = is_here ? strrchr(real, '/') : real + strlen(real); at < end;
         at++) {
        buffer_printf(glob, "%s%c", strchr("*?[\\", *at) ? "\\" : "", *at);
    }
    buffer_append_text(glob, place + 1);
    free(real);
}

static bool has_remote(struct reader *reader, const char *glob) {
    reader->needs_urls = true;
    for (size_t at = 0; reader->has_urls && at < reader->urls.length;) {
        const struct bytes url = bytes_of((const char *)reader->urls.data + at);
        if (glob_matches(glob, url, false)) {
            return true;
        }
        at += url.length + 1;
    }
    return false;
}

static bool condition_holds(struct reader *reader, const char *condition) {
    const struct repository *repository = reader->repository;
    const bool ignore_case = after_prefix(condition, "gitdir/i:");
    const char *rest;
    struct buffer glob = {0};
    bool holds = false;
    if ((rest = after_prefix(condition, ignore_case ? "gitdir/i:" : "gitdir:"))) {
        append_place_glob(&glob, reader, rest);
        holds = condition_matches(&glob, repository->directory, ignore_case) ||
                condition_matches(&glob, repository->alias, ignore_case);
    } else if ((rest = after_prefix(condition, "onbranch:")) && repository->directory) {
        struct buffer branch = {0};
        repository_read_branch(repository, &branch);
        buffer_append_text(&glob, rest);
        holds = condition_matches(&glob, buffer_text(&branch), false);
        buffer_free(&branch);
    } else if ((rest = after_prefix(condition, "hasconfig:remote.*.url:"))) {
        holds = has_remote(reader, rest);
    }
    buffer_free(&glob);
    return holds;
}

static void include(struct reader *reader, const char *value) {
    struct buffer path = {0};
    if (*value != '/' && *value != '~' && reader->path) {
        append_directory_of(&path, reader->path);
    }
    append_path(&path, value);
    reader->depth++;
    read_file(reader, buffer_text(&path));
    reader->depth--;
    buffer_free(&path);
}

static void hear(void *context, const struct git_setting *setting) {
    struct reader *reader = context;
    struct git_config *config = reader->config;
    if (git_setting_is(setting, "core", "excludesFile")) {
        config->excludes_file.length = 0;
        append_path(&config->excludes_file, setting->value);
    } else if (git_setting_is(setting, "core", "ignoreCase")) {
        config->ignore_case = git_value_is_true(setting->value);
    } else if (strcasecmp(setting->section, "remote") == 0 &&
               strcasecmp(setting->key, "url") == 0 && !reader->has_urls) {
        buffer_printf(&reader->urls, "%s%c", setting->value, '\0');
    } else if (git_setting_is(setting, "include", "path") ||
               (strcasecmp(setting->section, "includeIf") == 0 &&
                strcasecmp(setting->key, "path") == 0 &&
                condition_holds(reader, setting->subsection))) {
        include(reader, setting->value);
    }
}

/* A file that is missing or unreadable sets nothing. */
static void read_file(struct reader *reader, const char *path) {
    if (reader->depth > DEEPEST_INCLUDE || ++reader->files > MOST_FILES) {
        return;
    }
    const char *outer = reader->path;
    struct buffer text = {0};
    small_file_read(AT_FDCWD, path, true, &text);
    reader->path = path;
    git_settings_parse(buffer_text(&text), (struct git_listener){hear, reader});
    reader->path = outer;
    buffer_free(&text);
}

static void read_file_in(struct reader *reader, const char *directory, const char *name) {
    char *path = path_in(directory, name);
    read_file(reader, path);
    free(path);
}

static void read_users_files(struct reader *reader, const char *config_home) {
    const char *global = getenv("GIT_CONFIG_GLOBAL");
    const char *home = getenv("HOME");
    if (global) {
        read_file(reader, global);
    }
    if (!global && config_home) {
        read_file_in(reader, config_home, "git/config");
    }
    if (!global && home) {
        read_file_in(reader, home, ".gitconfig");
    }
}

static void read_all(struct reader *reader) {
    const struct repository *repository = reader->repository;
    struct buffer user = {0};
    const char *config_home = append_config_home(&user) ? buffer_text(&user) : NULL;
    *reader->config = (struct git_config){0};
    if (config_home) {
        buffer_printf(&reader->config->excludes_file, "%s/git/ignore", config_home);
    }
    const char *no_system = getenv("GIT_CONFIG_NOSYSTEM");
    const char *system = getenv("GIT_CONFIG_SYSTEM");
    if (!no_system || !git_value_is_true(no_system)) {
        read_file(reader, system ? system : "/etc/gitconfig");
    }
    read_users_files(reader, config_home);
    if (repository->directory) {
        read_file_in(reader, repository->common_directory, "config");
    }
    if (repository->has_worktree_config) {
        read_file_in(reader, repository->directory, "config.worktree");
    }
    git_settings_from_environment((struct git_listener){hear, reader});
    buffer_free(&user);
}

void git_config_read(struct git_config *config, const struct repository *repository) {
    struct reader reader = {.config = config, .repository = repository};
    read_all(&reader);
    if (reader.needs_urls) {
        buffer_free(&config->excludes_file);
        reader.has_urls = true;
        reader.files = 0;
        read_all(&reader);
    }
    buffer_free(&reader.urls);
}

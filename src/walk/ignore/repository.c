#include "walk/ignore/repository.h"

#include "base/alloc.h"
#include "walk/ignore/git_settings.h"
#include "walk/ignore/small_file.h"

#include <fcntl.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

enum { SHA1_SIZE = 20, SHA256_SIZE = 32 };

static char *real_path_in(const char *directory, const char *name) {
    char *path = path_in(directory, name);
    char *real = realpath(path, NULL);
    free(path);
    return real;
}

/* The same, ending with a slash. */
static char *real_directory_in(const char *directory, const char *name) {
    char *real = real_path_in(directory, name);
    char *closed = real ? path_in(real, "") : NULL;
    free(real);
    return closed;
}

/* Replaces the text with what follows a prefix in a file of one line, or with nothing. */
static void read_line_after(const char *directory, const char *name, const char *prefix,
                            struct buffer *text) {
    char *path = path_in(directory, name);
    if (small_file_read(AT_FDCWD, path, true, text) != 0 ||
        !starts_with(buffer_bytes(text), prefix)) {
        text->length = 0;
    } else {
        buffer_drop_front(text, strlen(prefix));
    }
    while (text->length > 0 && strchr("\r\n", text->data[text->length - 1])) {
        text->length--;
    }
    free(path);
}

/* The real path that such a file names, or NULL. */
static char *follow_pointer(const char *directory, const char *name, const char *prefix) {
    struct buffer text = {0};
    read_line_after(directory, name, prefix, &text);
    char *real = text.length > 0 ? real_path_in(directory, buffer_text(&text)) : NULL;
    buffer_free(&text);
    return real;
}

static void replace_path(char **path, char *other) {
    free(*path);
    *path = other;
}

static void hear_format(void *context, const struct git_setting *setting) {
    struct repository *repository = context;
    if (git_setting_is(setting, "extensions", "worktreeConfig")) {
        repository->has_worktree_config = git_value_is_true(setting->value);
    } else if (git_setting_is(setting, "extensions", "objectFormat")) {
        repository->hash_size = strcasecmp(setting->value, "sha256") == 0 ? SHA256_SIZE : SHA1_SIZE;
    } else if (git_setting_is(setting, "core", "worktree")) {
        replace_path(&repository->work_tree,
                     real_directory_in(repository->directory, setting->value));
    }
}

/* Git takes these settings from the repository's own files alone, and follows no includes. */
static void read_format(struct repository *repository, const char *directory, const char *name) {
    struct buffer text = {0};
    char *path = path_in(directory, name);
    small_file_read(AT_FDCWD, path, true, &text);
    git_settings_parse(buffer_text(&text), (struct git_listener){hear_format, repository});
    free(path);
    buffer_free(&text);
}

static const char *variable(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

/* The path that git would make absolute, if $PWD leads to the same place. */
static char *alias_of(const char *directory, const char *name) {
    const char *logical = variable("PWD");
    char *real = logical ? real_directory_in("/", logical) : NULL;
    char *alias = real && strcmp(real, directory) == 0 ? path_in(logical, name) : NULL;
    free(real);
    return alias;
}

/* In a submodule or a linked work tree, .git is a file that says where the repository is. */
static bool open_named(struct repository *repository, const char *directory, const char *name,
                       const char *common_directory) {
    *repository = (struct repository){.hash_size = SHA1_SIZE};
    char *path = path_in(directory, name);
    const bool exists = access(path, F_OK) == 0;
    char *leaf = strrchr(path, '/') + 1;
    char *file = xstrdup(leaf);
    *leaf = '\0';
    repository->directory = exists ? follow_pointer(path, file, "gitdir: ") : NULL;
    if (exists && !repository->directory) {
        repository->directory = real_path_in(path, file);
        repository->alias = repository->directory ? alias_of(directory, name) : NULL;
    }
    free(file);
    free(path);
    if (!repository->directory) {
        return false;
    }
    char *common = common_directory ? realpath(common_directory, NULL)
                                    : follow_pointer(repository->directory, "commondir", "");
    repository->common_directory = common ? common : xstrdup(repository->directory);
    repository->index = path_in(repository->directory, "index");
    read_format(repository, repository->common_directory, "config");
    if (common) {
        replace_path(&repository->work_tree, NULL); /* that is the main one */
    }
    if (repository->has_worktree_config) {
        read_format(repository, repository->directory, "config.worktree");
    }
    return true;
}

bool repository_open(struct repository *repository, const char *directory) {
    return open_named(repository, directory, ".git", NULL);
}

/* Cuts the directory's path back to the nearest one that has a repository, and opens that. */
static bool discover(struct repository *repository, char *directory, const char *common_directory) {
    for (size_t length = strlen(directory), ceiling = SIZE_MAX;;) {
        if (open_named(repository, directory, ".git", common_directory)) {
            if (repository_is_sound(repository)) {
                return true;
            }
            repository_free(repository);
        }
        do {
            length--;
        } while (length > 0 && directory[length - 1] != '/');
        directory[length] = '\0';
        ceiling = ceiling == SIZE_MAX ? ceiling_length(directory) : ceiling;
        if (length <= ceiling) {
            return false;
        }
    }
}

bool repository_open_current(struct repository *repository) {
    const char *named = variable("GIT_DIR");
    const char *common = variable("GIT_COMMON_DIR");
    const char *work_tree = variable("GIT_WORK_TREE");
    const char *index = variable("GIT_INDEX_FILE");
    char *working = getcwd(NULL, 0);
    char *top = working ? path_in(working, "") : NULL;
    const bool is_open = top && (named ? open_named(repository, top, named, common)
                                       : discover(repository, top, common));
    if (is_open && work_tree) {
        replace_path(&repository->work_tree, real_directory_in(working, work_tree));
    }
    const bool is_special = is_open && (named || common || index || repository->work_tree);
    if (is_special && !repository->work_tree) {
        repository->work_tree = xstrdup(top);
    }
    if (is_special && index) {
        replace_path(&repository->index, path_in(repository->work_tree, index));
    }
    if (is_open && !is_special) {
        repository_free(repository);
    }
    free(top);
    free(working);
    return is_special;
}

bool repository_is_sound(const struct repository *repository) {
    char *head = path_in(repository->directory, "HEAD");
    const bool is_sound = access(head, F_OK) == 0;
    free(head);
    return is_sound;
}

void repository_read_branch(const struct repository *repository, struct buffer *branch) {
    read_line_after(repository->directory, "HEAD", "ref: refs/heads/", branch);
}

void repository_free(const struct repository *repository) {
    free(repository->directory);
    free(repository->common_directory);
    free(repository->work_tree);
    free(repository->index);
    free(repository->alias);
}

size_t ceiling_length(const char *directory) {
    size_t longest = 0;
    for (const char *at = variable("GIT_CEILING_DIRECTORIES"); at && *at; at += *at == ':') {
        char *listed = require_memory(strndup(at, strcspn(at, ":")));
        char *real = *listed == '/' ? real_directory_in("/", listed) : NULL;
        if (real && after_prefix(directory, real)) {
            longest = max_size(longest, strlen(real));
        }
        at += strlen(listed);
        free(real);
        free(listed);
    }
    return longest;
}

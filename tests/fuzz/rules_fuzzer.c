/* libFuzzer target for what decides which files are searched: globs, ignore files, and git's
 * settings and index. The first byte of an input chooses which. tests/fuzz/run builds and runs it.
 */
#include "base/alloc.h"
#include "walk/file_types.h"
#include "walk/glob/glob.h"
#include "walk/glob/ripgrep_rules.h"
#include "walk/ignore/git_config.h"
#include "walk/ignore/git_index.h"
#include "walk/ignore/small_file.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { KIND = 3, IGNORE_CASE = 1 << 2, IS_DIRECTORY = 1 << 3, SHA256 = 1 << 4, AS_TYPE = 1 << 5 };

static void require(bool truth) {
    if (!truth) {
        abort();
    }
}

static char top[] = "/dev/shm/kgrep-fuzz-XXXXXX";
static const char *const files[] = {
    ".git/HEAD",      ".git/config", ".git/config.worktree",
    ".git/commondir", ".git/index",  ".git/sharedindex.0100000000000000000000000000000000000000"};

static void remove_repository(void) {
    const int directory = open(top, O_RDONLY | O_DIRECTORY);
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        unlinkat(directory, files[i], 0);
    }
    unlinkat(directory, ".git", AT_REMOVEDIR);
    close(directory);
    rmdir(top);
}

static void write_file(const char *name, struct bytes contents) {
    char *path = path_in(top, name);
    const int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0600);
    require(fd >= 0 && write(fd, contents.data, contents.length) == (ssize_t)contents.length);
    close(fd);
    free(path);
}

static void make_repository(void) {
    require(mkdtemp(top) != NULL);
    char *git = path_in(top, ".git");
    require(mkdir(git, 0700) == 0);
    free(git);
    setenv("HOME", top, 1);
    setenv("GIT_CONFIG_NOSYSTEM", "1", 1);
    unsetenv("XDG_CONFIG_HOME");
    atexit(remove_repository);
}

/* Returns what comes before the separator, and leaves what follows. */
static struct bytes take_part(struct bytes *input, const char *separator) {
    const uint8_t *end = memmem(input->data, input->length, separator, strlen(separator));
    const struct bytes part =
        first_bytes(*input, end ? (size_t)(end - input->data) : input->length);
    *input = bytes_slice(*input, part.length + (end ? strlen(separator) : 0), input->length);
    return part;
}

static char *text_of(struct bytes part) {
    char *text = strndup((const char *)part.data, part.length);
    require(text != NULL);
    return text;
}

static struct path path_of(const char *text, unsigned flags) {
    const char *slash = strrchr(text, '/');
    return (struct path){bytes_of(text), slash ? (size_t)(slash + 1 - text) : 0,
                         flags & IS_DIRECTORY};
}

/* What a glob says of a path, without the index of a rule set. */
static bool rule_matches(const char *rule, struct path path, bool ignore_case) {
    char *glob = text_of(bytes_of(rule));
    const size_t length = strlen(glob);
    const bool only_directories = length > 0 && glob[length - 1] == '/';
    glob[length - only_directories] = '\0';
    const size_t start = strchr(glob, '/') ? 0 : path.name_start;
    const bool matches = *glob && (path.is_directory || !only_directories) &&
                         glob_matches(glob + (*glob == '/'),
                                      bytes_slice(path.text, start, path.text.length), ignore_case);
    free(glob);
    return matches;
}

/* A path, and then rules. The set must answer as trying each of them in turn does. */
static void fuzz_rules(struct bytes input, unsigned flags) {
    char *text = text_of(take_part(&input, "\n"));
    const struct path path = path_of(text, flags);
    struct rule_set *from_file = NULL;
    rule_set_add_lines(&from_file, input, 0);
    rule_set_add_ripgrep_lines(&from_file, input, RULE_IGNORES_CASE);
    struct rule_set *set = NULL;
    enum rule_match expected = RULE_NONE;
    for (bool negated = false; input.length > 0; negated = !negated) {
        char *glob = text_of(take_part(&input, "\n"));
        const bool is_plain = !strpbrk(glob, "{}");
        if (is_plain && !rule_set_add(&set, glob, negated ? RULE_NEGATES : 0) &&
            rule_matches(glob, path, flags & IGNORE_CASE)) {
            expected = negated ? RULE_NEGATED : RULE_PLAIN;
        }
        free(glob);
    }
    /* The walk gives no path with an empty component. */
    if (path.name_start < path.text.length && *text != '/' && !strstr(text, "//")) {
        require(rule_set_match(set, path, flags & IGNORE_CASE) == expected);
        rule_set_match(from_file, path, flags & IGNORE_CASE);
    }
    rule_set_free(from_file);
    rule_set_free(set);
    free(text);
}

/* A path, and then a definition for --type-add whose glob is also given to --glob. */
static void fuzz_options(struct bytes input, unsigned flags) {
    enum { LONGEST = 60 }; /* braces multiply */
    char *text = text_of(take_part(&input, "\n"));
    char *definition = text_of(first_bytes(input, LONGEST));
    struct path_filter filter = {0};
    const char *colon = strchr(definition, ':');
    glob_list_add(&filter.globs, colon ? colon + 1 : definition,
                  flags & IGNORE_CASE ? RULE_IGNORES_CASE : RULE_NEGATES);
    struct type_table types = {0};
    if (flags & AS_TYPE && colon && !type_table_add(&types, definition)) {
        definition[colon - definition] = '\0';
        require(type_table_select(&types, definition, true, &filter.types));
    }
    if (*text) {
        path_filter_select(&filter, path_of(text, flags));
    }
    type_table_free(&types);
    path_filter_free(&filter);
    free(definition);
    free(text);
}

/* The first four files of the repository and then `git -c`, between bars. */
static void fuzz_settings(struct bytes input) {
    for (size_t i = 0; i < 4; i++) {
        write_file(files[i], take_part(&input, "|"));
    }
    char *parameters = text_of(input);
    struct buffer variable = {0};
    buffer_printf(&variable, "GIT_CONFIG_PARAMETERS=%s", parameters);
    buffer_append_byte(&variable, '\0');
    putenv((char *)variable.data);
    char *directory = path_in(top, "");
    struct repository repository;
    require(repository_open(&repository, directory));
    struct git_config config;
    git_config_read(&config, &repository);
    buffer_free(&config.excludes_file);
    repository_free(&repository);
    unsetenv("GIT_CONFIG_PARAMETERS");
    buffer_free(&variable);
    free(directory);
    free(parameters);
}

/* An index and its shared part. Whatever is listed must be found, and so must its directory. */
static void fuzz_index(struct bytes input, unsigned flags) {
    write_file(files[4], take_part(&input, "|SHARED|"));
    write_file(files[5], input);
    char *path = path_in(top, files[4]);
    struct git_index index;
    git_index_read(&index, path, flags & SHA256 ? 32 : 20, flags & IGNORE_CASE);
    for (size_t i = 0; i < index.count; i++) {
        const char *listed = index.paths[i];
        require(git_index_has(&index, bytes_of(listed), false));
        require(git_index_has(&index, first_bytes(bytes_of(listed), strcspn(listed, "/")), true));
    }
    git_index_free(&index);
    free(path);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static bool is_made;
    if (!is_made) {
        make_repository();
        is_made = true;
    }
    if (size == 0) {
        return 0;
    }
    const struct bytes input = {data + 1, size - 1};
    switch (data[0] & KIND) {
    case 0:
        fuzz_rules(input, data[0]);
        break;
    case 1:
        fuzz_options(input, data[0]);
        break;
    case 2:
        fuzz_settings(input);
        break;
    default:
        fuzz_index(input, data[0]);
        break;
    }
    return 0;
}

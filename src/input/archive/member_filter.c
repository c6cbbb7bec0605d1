#include "input/archive/member_filter.h"

#include "base/alloc.h"
#include "walk/path_filter.h"

static enum wanted wanted_by_globs(const struct path_filter *filter, const char *path,
                                   bool is_directory) {
    if (!filter || path_filter_is_empty(filter)) {
        return WANT_ALL;
    }
    const enum path_choice selection = path_filter_select_name(filter, path, is_directory);
    return selection == PATH_EXCLUDED    ? WANT_NOTHING
           : selection == PATH_UNMATCHED ? WANT_ONLY_MEMBERS
                                         : WANT_ALL;
}

static bool is_included(const struct unwrap_options *options, const char *path) {
    return (!options->files || name_filter_admits(options->files, path)) &&
           wanted_by_globs(options->paths, path, false) == WANT_ALL;
}

enum wanted file_wanted(const struct unwrap_options *options, const struct open_file *file) {
    if (file->only_members) {
        return WANT_ONLY_MEMBERS;
    }
    /* Standard input is searched although no rule includes it, and so is an operand that no glob
     * or type does. */
    return is_included(options, file->name) ? WANT_ALL : WANT_TEXT;
}

static bool is_excluded(const struct unwrap_options *options, const char *path, bool is_directory) {
    const struct name_filter *filter = is_directory ? options->directories : options->files;
    return (filter && name_filter_excludes(filter, path)) ||
           wanted_by_globs(options->paths, path, is_directory) == WANT_NOTHING;
}

static bool in_excluded_directory(const struct unwrap_options *options, const char *path) {
    if ((!options->directories || options->directories->count == 0) &&
        (!options->paths || path_filter_is_empty(options->paths))) {
        return false;
    }
    char *prefix = xstrdup(path);
    bool excluded = false;
    for (char *slash; !excluded && (slash = strrchr(prefix, '/'));) {
        *slash = '\0';
        /* `tar cf a.tar .` starts every name with "./", which --exclude-dir='.*' does not mean. */
        excluded = strcmp(prefix, ".") != 0 && is_excluded(options, prefix, true);
    }
    free(prefix);
    return excluded;
}

enum wanted member_wanted(const struct unwrap_options *options, enum wanted archive,
                          const char *path) {
    if (in_excluded_directory(options, path) || is_excluded(options, path, false)) {
        return WANT_NOTHING;
    }
    return archive == WANT_ALL || is_included(options, path) ? WANT_ALL : WANT_ONLY_MEMBERS;
}

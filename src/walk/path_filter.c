#include "walk/path_filter.h"

#include "walk/glob/glob.h"

const char *path_without_dot(const char *path) {
    while (path[0] == '/' || (path[0] == '.' && path[1] == '/')) {
        path++;
    }
    return path;
}

const char *glob_list_add(struct glob_list *list, const char *glob, bool include) {
    struct buffer globs = {0};
    const char *error = glob_spell_out(glob, &globs);
    for (size_t at = 0; !error && at < globs.length;) {
        const char *one = (const char *)globs.data + at;
        /* Paths are matched without "./", so that means what a leading slash does. */
        rule_set_add(&list->rules, one + (strncmp(one, "./", 2) == 0), !include);
        at += strlen(one) + 1;
    }
    buffer_free(&globs);
    list->has_inclusion |= include && list->rules;
    return error;
}

static enum path_choice consult(const struct glob_list *list, struct path path,
                                enum path_choice included) {
    const enum rule_match match = rule_set_match(list->rules, path, false);
    if (match != RULE_NONE) {
        return match == RULE_PLAIN ? included : PATH_EXCLUDED;
    }
    return list->has_inclusion && !path.is_directory ? PATH_UNMATCHED : PATH_OPEN;
}

enum path_choice path_filter_select(const struct path_filter *filter, struct path path) {
    const enum path_choice by_glob = consult(&filter->globs, path, PATH_BY_GLOB);
    return by_glob != PATH_OPEN || path.is_directory ? by_glob
                                                     : consult(&filter->types, path, PATH_BY_TYPE);
}

void path_filter_free(struct path_filter *filter) {
    rule_set_free(filter->globs.rules);
    rule_set_free(filter->types.rules);
    *filter = (struct path_filter){0};
}

#include "walk/path_filter.h"

const char *path_without_dot(const char *path) {
    while (path[0] == '/' || (path[0] == '.' && path[1] == '/')) {
        path++;
    }
    return path;
}

const char *glob_list_add(struct glob_list *list, const char *glob, unsigned flags) {
    const char *error = rule_set_add(&list->rules, glob, flags);
    list->has_inclusion |= !(flags & RULE_NEGATES) && list->rules;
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

enum path_choice path_filter_select_name(const struct path_filter *filter, const char *name,
                                         bool is_directory) {
    name = path_without_dot(name);
    const size_t start = (size_t)(last_component(name) - name);
    return path_filter_select(filter, (struct path){bytes_of(name), start, is_directory});
}

void path_filter_free(struct path_filter *filter) {
    rule_set_free(filter->globs.rules);
    rule_set_free(filter->types.rules);
    *filter = (struct path_filter){0};
}

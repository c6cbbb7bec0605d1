#include "walk/name_filter.h"

#include "base/alloc.h"

#include <fnmatch.h>

void name_filter_add(struct name_filter *filter, const char *glob, bool include) {
    APPEND(filter->rules, filter->count, filter->capacity,
           (struct glob_rule){xstrdup(glob), include});
}

static bool glob_matches(const char *glob, const char *name) {
    for (const char *suffix = name; suffix;) {
        if (fnmatch(glob, suffix, 0) == 0) {
            return true;
        }
        const char *slash = strchr(suffix, '/');
        suffix = slash ? slash + strspn(slash, "/") : NULL;
    }
    return false;
}

static const struct glob_rule *deciding_rule(const struct name_filter *filter, const char *name) {
    for (size_t i = filter->count; i-- > 0;) {
        if (glob_matches(filter->rules[i].glob, name)) {
            return &filter->rules[i];
        }
    }
    return NULL;
}

bool name_filter_admits(const struct name_filter *filter, const char *name) {
    const struct glob_rule *rule = deciding_rule(filter, name);
    return rule ? rule->include : filter->count == 0 || !filter->rules[0].include;
}

bool name_filter_excludes(const struct name_filter *filter, const char *name) {
    const struct glob_rule *rule = deciding_rule(filter, name);
    return rule && !rule->include;
}

void name_filter_free(struct name_filter *filter) {
    for (size_t i = 0; i < filter->count; i++) {
        free(filter->rules[i].glob);
    }
    free(filter->rules);
    *filter = (struct name_filter){0};
}

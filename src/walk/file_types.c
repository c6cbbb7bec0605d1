#include "walk/file_types.h"

#include "base/alloc.h"
#include "walk/glob/glob.h"

#include <stdlib.h>

static char *copy_of(const char *text, size_t length) {
    return require_memory(strndup(text, length));
}

static void add_glob(struct type_table *table, const char *name, const char *glob, size_t length) {
    APPEND(table->items, table->count, table->capacity,
           (struct type_glob){xstrdup(name), copy_of(glob, length)});
}

static void load_builtins(struct type_table *table) {
    if (table->has_builtins) {
        return;
    }
    table->has_builtins = true;
    for (size_t i = 0; i < builtin_type_count; i++) {
        for (const char *glob = builtin_types[i].globs; *glob; glob += *glob == ' ') {
            const size_t length = strcspn(glob, " ");
            add_glob(table, builtin_types[i].name, glob, length);
            glob += length;
        }
    }
}

static const char *include_types(struct type_table *table, const char *name, const char *others) {
    do {
        const size_t length = strcspn(others, ",");
        const size_t known = table->count;
        for (size_t i = 0; i < known; i++) {
            const struct type_glob other = table->items[i];
            if (strlen(other.name) == length && memcmp(other.name, others, length) == 0) {
                add_glob(table, name, other.glob, strlen(other.glob));
            }
        }
        if (table->count == known) {
            return "it includes an unknown type";
        }
        others += length;
    } while (*others++);
    return NULL;
}

/* Whether a word and a colon come first. */
static bool starts_with_directive(const char *text) {
    while (ascii_is_word((uint8_t)*text) || *text == '-' || *text == ' ') {
        text++;
    }
    return *text == ':';
}

const char *type_table_add(struct type_table *table, const char *definition) {
    const char *colon = strchr(definition, ':');
    if (!colon || colon == definition || !colon[1] || after_prefix(definition, "all:")) {
        return "expected NAME:GLOB or NAME:include:TYPE,... and a NAME other than 'all'";
    }
    load_builtins(table);
    char *name = copy_of(definition, (size_t)(colon - definition));
    const char *glob = colon + 1;
    const char *included = after_prefix(glob, "include:");
    const char *error;
    if (included) {
        error = include_types(table, name, included);
    } else if (starts_with_directive(glob)) {
        error = "expected 'include' between the colons; in a glob, write a colon as \\:";
    } else {
        struct buffer globs = {0};
        if (!(error = glob_spell_out(glob, &globs))) {
            add_glob(table, name, glob, strlen(glob));
        }
        buffer_free(&globs);
    }
    free(name);
    return error;
}

void type_table_clear(struct type_table *table, const char *name) {
    load_builtins(table);
    size_t kept = 0;
    for (size_t i = 0; i < table->count; i++) {
        if (strcmp(table->items[i].name, name) == 0) {
            free(table->items[i].name);
            free(table->items[i].glob);
        } else {
            table->items[kept++] = table->items[i];
        }
    }
    table->count = kept;
}

bool type_table_select(struct type_table *table, const char *name, bool include,
                       struct glob_list *list) {
    load_builtins(table);
    bool known = false;
    for (size_t i = 0; i < table->count; i++) {
        if (strcmp(name, "all") == 0 || strcmp(name, table->items[i].name) == 0) {
            glob_list_add(list, table->items[i].glob,
                          RULE_DROPS_DOT | (include ? 0 : RULE_NEGATES));
            known = true;
        }
    }
    return known;
}

static int compare_items(const void *first, const void *second) {
    const struct type_glob *a = first;
    const struct type_glob *b = second;
    const int by_name = strcmp(a->name, b->name);
    return by_name ? by_name : strcmp(a->glob, b->glob);
}

void type_table_describe(struct type_table *table, struct buffer *out) {
    load_builtins(table);
    qsort(table->items, table->count, sizeof *table->items, compare_items);
    for (size_t i = 0; i < table->count; i++) {
        const struct type_glob *item = &table->items[i];
        if (i == 0 || strcmp(item[-1].name, item->name) != 0) {
            buffer_printf(out, "%s%s: %s", i > 0 ? "\n" : "", item->name, item->glob);
        } else if (strcmp(item[-1].glob, item->glob) != 0) {
            buffer_printf(out, ", %s", item->glob);
        }
    }
    buffer_append_text(out, table->count > 0 ? "\n" : "");
}

void type_table_free(struct type_table *table) {
    for (size_t i = 0; i < table->count; i++) {
        free(table->items[i].name);
        free(table->items[i].glob);
    }
    free(table->items);
    *table = (struct type_table){0};
}

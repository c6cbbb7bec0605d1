/* Names for sets of globs: --type, --type-not, --type-add and --type-list. */
#pragma once

#include "walk/path_filter.h"

struct file_type {
    const char *name;
    const char *globs; /* separated by spaces */
};

/* In the order of their names. */
extern const struct file_type builtin_types[];
extern const size_t builtin_type_count;

struct type_glob {
    char *name;
    char *glob;
};

/* The built-in types and those added. All zeros has only the former. */
struct type_table {
    struct type_glob *items;
    size_t count;
    size_t capacity;
    bool has_builtins;
};

/* Takes NAME:GLOB or NAME:include:TYPE,TYPE... Returns NULL, or what is wrong. */
const char *type_table_add(struct type_table *table, const char *definition);

void type_table_clear(struct type_table *table, const char *name);

/* Adds the globs of a type, or of "all", to a list. Returns false if there is no such type. */
bool type_table_select(struct type_table *table, const char *name, bool include,
                       struct glob_list *list);

/* Appends a line for each type: "name: glob, glob". */
void type_table_describe(struct type_table *table, struct buffer *out);

void type_table_free(struct type_table *table);

/* From -e, -f and the first operand to the list of patterns. */
#pragma once

#include "input/unwrap.h"

enum pattern_place { PATTERNS_IN_TEXT, PATTERNS_IN_FILE };

struct pattern_source {
    enum pattern_place place;
    const char *value; /* the text, or the file's name */
};

/* All zeros is none. Files are read only after all options, since later ones say how. */
struct pattern_sources {
    bool keeps_newlines; /* a text is one pattern, whatever it holds */
    struct pattern_source *items;
    size_t count;
    size_t capacity;
};

/* The patterns that came from one file, by their indices in the list. */
struct pattern_file {
    const char *name;
    struct span items;
};

struct pattern_list {
    struct buffer lines; /* every pattern, each followed by a newline */
    struct bytes *items; /* within lines */
    size_t count;
    struct pattern_file *files;
    size_t file_count;
};

void pattern_sources_add(struct pattern_sources *sources, enum pattern_place place,
                         const char *value);

/* A newline separates patterns in a text and ends one in a file, so an empty text is one empty
 * pattern and an empty file is none. */
void pattern_list_load(struct pattern_list *list, const struct pattern_sources *sources,
                       const struct unwrap_options *options);

/* Returns the patterns but for the blank lines of files, in an array for the caller to free. */
struct bytes *pattern_list_without_blanks(const struct pattern_list *list, size_t *count);

void pattern_list_free(struct pattern_list *list);

/* One table per program feeds parsing, --help, and the checks on man pages and completions. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

enum option_argument { ARGUMENT_NONE, ARGUMENT_REQUIRED, ARGUMENT_OPTIONAL };

struct option_spec {
    int id;            /* its letter, or a value from OPTION_LONG_ONLY on */
    const char *name;  /* without dashes; NULL if it has only a letter */
    const char *alias; /* another long name, or NULL */
    enum option_argument argument;
    const char *placeholder; /* "NUM", "FILE" */
    const char *choices;     /* "text|json", or NULL when the value is free */
    const char *help;        /* NULL for an obsolete option, accepted but listed nowhere */
};

enum { OPTION_LONG_ONLY = 256 };

struct option_group {
    const char *title;
    const struct option_spec *options;
    size_t count;
    bool yields; /* an abbreviation that would be clear without this group keeps its meaning */
};

struct option_table {
    const char *program;
    const char *usage;    /* the lines above the options in --help */
    const char *examples; /* the lines below them */
    const struct option_group *groups;
    size_t group_count;
    int number_id; /* the option for which -NUM is short, or 0 */
};

/* The index-th option of the whole table, or NULL past the last. */
const struct option_spec *options_at(const struct option_table *table, size_t index);

static inline bool option_has_letter(const struct option_spec *option) {
    return option->id < OPTION_LONG_ONLY;
}

/* value is NULL when the option has none. */
typedef void option_handler(void *context, const struct option_spec *option, const char *value);

/* Calls handler for each option, moves the operands to the end of argv and returns the index of the
 * first. An unknown option or a missing value ends the program with a hint and status 2. */
int options_parse(const struct option_table *table, int argc, char **argv, option_handler *handler,
                  void *context);

/* Says how to get help and exits with status 2. Call it after saying what was wrong. */
_Noreturn void options_usage_error(const struct option_table *table);

/* Wraps each option's help to 80 columns, and adds its choices. */
void options_print_help(const struct option_table *table, FILE *out);

void options_print_version(const struct option_table *table, FILE *out);

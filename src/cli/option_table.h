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
    const char *help;
};

enum { OPTION_LONG_ONLY = 256 };

struct option_group {
    const char *title;
    const struct option_spec *options;
    size_t count;
};

struct option_table {
    const char *program;
    const char *usage;    /* the lines above the options in --help */
    const char *examples; /* the lines below them */
    const struct option_group *groups;
    size_t group_count;
};

/* value is NULL when the option has none. */
typedef void option_handler(void *context, const struct option_spec *option, const char *value);

/* Calls handler for each option, moves the operands to the end of argv and returns the index of the
 * first. An unknown option or a missing value ends the program with a hint and status 2. */
int options_parse(const struct option_table *table, int argc, char **argv, option_handler *handler,
                  void *context);

void options_print_help(const struct option_table *table, FILE *out);

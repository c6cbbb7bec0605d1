/* One table per program feeds parsing, --help, and the checks on man pages and completions. */
#pragma once

#include "base/bytes.h"

#include <stdio.h>

enum option_argument { ARGUMENT_NONE, ARGUMENT_REQUIRED, ARGUMENT_OPTIONAL };

/* When an option came. An abbreviation that fits options of several ages means the oldest, so that
 * new options break no script. */
enum option_age { SINCE_GREP, SINCE_0_1, SINCE_0_2, SINCE_0_3 };

/* What an option writes in the context, before its group's handler hears of it. */
struct option_store {
    enum { STORE_NOTHING, STORE_CONSTANT, STORE_TEXT, STORE_COUNT, STORE_SIZE, STORE_CHOICE } kind;
    size_t offset, width; /* of the field */
    uint64_t numbers[5];  /* the constant; the least and the most; or one for each choice */
};

/* For a row, in a file that defines OPTION_CONTEXT as the context's type. */
#define STORES(kind, field, ...)                                                                   \
    .store = {kind,                                                                                \
              offsetof(OPTION_CONTEXT, field),                                                     \
              sizeof(__typeof__(((OPTION_CONTEXT *)0)->field)),                                    \
              {__VA_ARGS__}}
#define SETS(field, constant) STORES(STORE_CONSTANT, field, constant)
#define TEXT_IN(field) STORES(STORE_TEXT, field, 0)
#define COUNT_IN(field, least, most) STORES(STORE_COUNT, field, least, most)
#define SIZE_IN(field, least, most) STORES(STORE_SIZE, field, least, most)
#define CHOICE_IN(field, ...) STORES(STORE_CHOICE, field, __VA_ARGS__)

struct option_spec {
    int id; /* its letter, NO_LETTER, or for the handler a value from OPTION_LONG_ONLY on */
    const char *name;  /* without dashes; NULL if it has only a letter */
    const char *alias; /* another long name, or NULL */
    enum option_argument argument;
    const char *placeholder; /* "NUM", "FILE" */
    const char *choices;     /* "text|json", or NULL when the value is free */
    const char *help;        /* NULL for one that is accepted but not listed */
    enum option_age age;
    struct option_store store;

    /* An option of the table's base that is applied as well: "name", which gets this one's value,
     * or "name=value". SAME_NAME stands for the one that has this one's name. */
    const char *means;
};

#define SAME_NAME ""

enum { NO_LETTER = 256, OPTION_LONG_ONLY };

/* Rows of a table. The help comes last, and any other fields may follow it by name. */
#define OPTION_FLAG(key, long_name, ...)                                                           \
    { .id = (key), .name = (long_name), .help = __VA_ARGS__ }
#define OPTION_VALUE(key, long_name, value, ...)                                                   \
    {                                                                                              \
        .id = (key), .name = (long_name), .argument = ARGUMENT_REQUIRED, .placeholder = (value),   \
        .help = __VA_ARGS__                                                                        \
    }
#define OPTION_OPTIONAL(key, long_name, value, ...)                                                \
    {                                                                                              \
        .id = (key), .name = (long_name), .argument = ARGUMENT_OPTIONAL, .placeholder = (value),   \
        .help = __VA_ARGS__                                                                        \
    }

/* value is NULL when the option has none. */
typedef void option_handler(void *context, const struct option_spec *option, const char *value);

/* Options that stand together in --help, and the function, if any, that does what their rows cannot
 * say. */
struct option_group {
    const char *title; /* NULL if none of its options is listed */
    const struct option_spec *options;
    size_t count;
    option_handler *apply;
};

struct option_table {
    const char *program;
    const char *usage;    /* the lines above the options in --help */
    const char *examples; /* the lines below them */
    const struct option_group *const *groups;
    size_t group_count;
    int number_id;                   /* the option for which -NUM is short, or 0 */
    const struct option_table *base; /* for the rows that mean another */
    const char *version; /* how --version starts, unless with the program's name and number */
};

/* The index-th option of the whole table, or NULL past the last. */
const struct option_spec *options_at(const struct option_table *table, size_t index);

static inline bool option_has_letter(const struct option_spec *option) {
    return option->id < NO_LETTER;
}

/* Stores the value of one of the table's options, and passes it to its group's handler. */
void options_apply(const struct option_table *table, const struct option_spec *option,
                   const char *value, void *context);

/* The option with this name or alias, or NULL. */
const struct option_spec *options_find(const struct option_table *table, struct bytes name);

/* Passes each option to its group's handler, moves the operands to the end of argv and returns the
 * index of the first. An unknown option or a missing value ends the program with status 2. */
int options_parse(const struct option_table *table, int argc, char **argv, void *context);

/* Whether options_parse would find the option of this name. Says and changes nothing. */
bool options_include(const struct option_table *table, int argc, char *const *argv,
                     const char *name);

/* Appends each option as it was typed, known or not, between spaces: " -r -n --col= ". A long one
 * has "=" if it has a value. Says and changes nothing. */
void options_list_spellings(const struct option_table *table, int argc, char *const *argv,
                            struct buffer *out);

/* Says how to get help and exits with status 2. Call it after saying what was wrong. */
_Noreturn void options_usage_error(const struct option_table *table);

/* Wraps each option's help to 80 columns, and adds its choices. */
void options_print_help(const struct option_table *table, FILE *out);

void options_print_version(const struct option_table *table, FILE *out);

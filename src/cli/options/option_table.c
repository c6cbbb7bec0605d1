#include "cli/options/option_table.h"

#include "base/alloc.h"
#include "base/bytes.h"
#include "base/diag.h"
#include "cli/options/option_hint.h"
#include "cli/options/option_value.h"

#include <ctype.h>
#include <getopt.h>
#include <stdlib.h>

/* The table in the form that getopt_long reads. */
struct getopt_spec {
    struct buffer letters;
    struct buffer abbreviations; /* C strings, end to end */
    struct option *names;        /* all zeros ends the array */
    size_t count;
    size_t capacity;
    int found; /* the index among the names of the last option; -1 if it was a letter */
};

const struct option_spec *options_at(const struct option_table *table, size_t index) {
    for (size_t g = 0; g < table->group_count; g++) {
        if (index < table->groups[g]->count) {
            return &table->groups[g]->options[index];
        }
        index -= table->groups[g]->count;
    }
    return NULL;
}

/* getopt_long's code for an option: its letter, or one made from its index in the whole table. */
static int code_of(const struct option_spec *option, size_t index) {
    return option_has_letter(option) ? option->id : OPTION_LONG_ONLY + (int)index;
}

const struct option_spec *options_find(const struct option_table *table, struct bytes name) {
    const struct option_spec *option;
    for (size_t i = 0; (option = options_at(table, i)); i++) {
        if ((option->name && bytes_are(name, option->name)) ||
            (option->alias && bytes_are(name, option->alias))) {
            break;
        }
    }
    return option;
}

static const struct option_group *group_of(const struct option_table *table,
                                           const struct option_spec *option) {
    for (const struct option_group *const *group = table->groups;; group++) {
        for (size_t i = 0; i < (*group)->count; i++) {
            if (&(*group)->options[i] == option) {
                return *group;
            }
        }
    }
}

void options_apply(const struct option_table *table, const struct option_spec *option,
                   const char *value, void *context) {
    const struct option_group *group = group_of(table, option);
    value = option->argument == ARGUMENT_NONE ? NULL : value;
    option_store_value(option, value, context);
    if (group->apply) {
        group->apply(context, option, value);
    }
    if (option->means) {
        struct bytes rest = bytes_of(*option->means ? option->means : option->name);
        const struct option_spec *meant = options_find(table->base, take_until(&rest, '='));
        options_apply(table->base, meant, rest.length > 0 ? (const char *)rest.data : value,
                      context);
    }
}

static void apply(const struct option_table *table, int code, const char *value, void *context) {
    size_t index = 0;
    while (code_of(options_at(table, index), index) != code) {
        index++;
    }
    options_apply(table, options_at(table, index), value, context);
}

static bool is_abbreviated_by(const char *name, struct bytes prefix) {
    return name && has_at(bytes_of(name), 0, prefix);
}

/* Finds the oldest option that a prefix abbreviates. False if there is none, or several. */
static bool find_oldest(const struct option_table *table, struct bytes prefix, size_t *index) {
    const struct option_spec *oldest = NULL;
    bool is_alone = false;
    const struct option_spec *option;
    for (size_t i = 0; (option = options_at(table, i)); i++) {
        if (!is_abbreviated_by(option->name, prefix) && !is_abbreviated_by(option->alias, prefix)) {
            continue;
        }
        if (!oldest || option->age < oldest->age) {
            oldest = option;
            *index = i;
            is_alone = true;
        } else if (option->age == oldest->age) {
            is_alone = false;
        }
    }
    return is_alone;
}

static void add_name(struct getopt_spec *spec, const char *name, const struct option_spec *option,
                     size_t index) {
    static const int has_arg[] = {[ARGUMENT_NONE] = no_argument,
                                  [ARGUMENT_REQUIRED] = required_argument,
                                  [ARGUMENT_OPTIONAL] = optional_argument};
    if (name) {
        spec->names = xgrow(spec->names, &spec->capacity, spec->count + 2, sizeof *spec->names);
        spec->names[spec->count++] =
            (struct option){name, has_arg[option->argument], NULL, code_of(option, index)};
        spec->names[spec->count] = (struct option){0};
    }
}

static void add_table(struct getopt_spec *spec, const struct option_table *table) {
    static const char *const colons[] = {
        [ARGUMENT_NONE] = "", [ARGUMENT_REQUIRED] = ":", [ARGUMENT_OPTIONAL] = "::"};
    const struct option_spec *option;
    for (size_t i = 0; (option = options_at(table, i)); i++) {
        if (option_has_letter(option)) {
            buffer_append_byte(&spec->letters, (uint8_t)option->id);
            buffer_append_text(&spec->letters, colons[option->argument]);
        }
        add_name(spec, option->name, option, i);
        add_name(spec, option->alias, option, i);
    }
    if (table->number_id) {
        buffer_append_text(&spec->letters, "0123456789");
    }
}

/* getopt_long prefers an exact name to any abbreviation, so each abbreviation on the command line
 * becomes one more name for the oldest option that it fits. */
static void add_abbreviations(struct getopt_spec *spec, const struct option_table *table, int argc,
                              char *const *argv) {
    size_t room = 0;
    for (int i = 1; i < argc; i++) {
        room += after_prefix(argv[i], "--") ? strlen(argv[i]) : 0;
    }
    buffer_reserve(&spec->abbreviations, room); /* so that the names never move */
    for (int i = 1; i < argc; i++) {
        if (!after_prefix(argv[i], "--")) {
            continue;
        }
        const struct bytes prefix = {(const uint8_t *)argv[i] + 2, strcspn(argv[i] + 2, "=")};
        size_t oldest;
        if (prefix.length > 0 && find_oldest(table, prefix, &oldest)) {
            const size_t start = spec->abbreviations.length;
            buffer_append(&spec->abbreviations, prefix);
            buffer_append_byte(&spec->abbreviations, '\0');
            add_name(spec, (const char *)spec->abbreviations.data + start,
                     options_at(table, oldest), oldest);
        }
    }
}

/* Whether getopt_long has left the argument in which it just found a letter. optind also moves
 * when operands are skipped, but then the argument before it is one of those. */
static bool left_argument(char *const *argv, int previous_optind) {
    const char *before = argv[optind - 1];
    return optind != previous_optind && before[0] == '-' && before[1] != '\0';
}

static struct getopt_spec start_getopt(const struct option_table *table, int argc,
                                       char *const *argv) {
    struct getopt_spec spec = {0};
    add_table(&spec, table);
    add_abbreviations(&spec, table, argc, argv);
    optind = 0; /* start afresh */
    return spec;
}

static int next_code(struct getopt_spec *spec, int argc, char **argv) {
    spec->found = -1;
    return getopt_long(argc, argv, buffer_text(&spec->letters), spec->names, &spec->found);
}

/* getopt_long reorders the arguments. */
static char **copy_of(int argc, char *const *argv) {
    return memcpy(xcalloc((size_t)argc + 1, sizeof *argv), argv, (size_t)argc * sizeof *argv);
}

static void free_spec(struct getopt_spec *spec) {
    buffer_free(&spec->letters);
    buffer_free(&spec->abbreviations);
    free(spec->names);
}

/* Whether getopt_long's error was about a name that fits no option at all. */
static bool is_unknown(struct getopt_spec *spec, const char *argument) {
    if (argument[1] != '-') {
        return optopt == ':' || !strchr(buffer_text(&spec->letters), optopt);
    }
    const struct bytes prefix = {(const uint8_t *)argument + 2, strcspn(argument + 2, "=")};
    for (size_t i = 0; i < spec->count; i++) {
        if (is_abbreviated_by(spec->names[i].name, prefix)) {
            return false;
        }
    }
    return true;
}

bool options_include(const struct option_table *table, int argc, char *const *argv,
                     const char *name) {
    struct getopt_spec spec = start_getopt(table, argc, argv);
    int wanted = 0;
    for (size_t i = spec.count; i-- > 0;) {
        wanted = strcmp(spec.names[i].name, name) == 0 ? spec.names[i].val : wanted;
    }
    char **copy = copy_of(argc, argv);
    int code;
    opterr = 0;
    while ((code = next_code(&spec, argc, copy)) != -1 && code != wanted) {
    }
    opterr = 1;
    free(copy);
    free_spec(&spec);
    return code == wanted;
}

void options_list_spellings(const struct option_table *table, int argc, char *const *argv,
                            struct buffer *out) {
    struct getopt_spec spec = start_getopt(table, argc, argv);
    char **copy = copy_of(argc, argv);
    opterr = 0;
    buffer_append_byte(out, ' ');
    for (int code, last = 0; (code = next_code(&spec, argc, copy)) != -1; last = code) {
        const int letter = code == '?' ? optopt : code;
        if (spec.found >= 0) {
            buffer_printf(out, "--%s%s ", spec.names[spec.found].name, optarg ? "=" : "");
        } else if (code == '?' && optopt >= NO_LETTER) { /* a value that it does not take */
            buffer_printf(out, "%.*s ", (int)strcspn(copy[optind - 1], "=") + 1, copy[optind - 1]);
        } else if (letter > ' ' && letter < NO_LETTER &&
                   !(last < NO_LETTER && isdigit(last) && isdigit(letter))) {
            buffer_printf(out, "-%c ", letter);
        }
    }
    opterr = 1;
    free(copy);
    free_spec(&spec);
}

int options_parse(const struct option_table *table, int argc, char **argv, void *context) {
    struct getopt_spec spec = start_getopt(table, argc, argv);
    struct buffer digits = {0};
    for (int id, at = 1; (id = next_code(&spec, argc, argv)) != -1; at = optind) {
        if (id == '?') { /* getopt_long has said what was wrong */
            const char *argument = argv[optind - left_argument(argv, at)];
            if (is_unknown(&spec, argument)) {
                hint_at_unknown_option(table, argument);
            }
            options_usage_error(table);
        }
        const bool is_digit = id >= '0' && id <= '9';
        if (is_digit) {
            buffer_append_byte(&digits, (uint8_t)id);
        }
        if (digits.length > 0 && (!is_digit || left_argument(argv, at))) {
            apply(table, table->number_id, buffer_text(&digits), context);
            digits.length = 0;
        }
        if (!is_digit) {
            apply(table, id, optarg, context);
        }
    }
    buffer_free(&digits);
    free_spec(&spec);
    return optind < argc ? optind : argc;
}

void options_usage_error(const struct option_table *table) {
    fprintf(stderr, "%.*s\n", (int)strcspn(table->usage, "\n"), table->usage);
    fprintf(stderr, "Try '%s --help' for more information.\n", table->program);
    exit(STATUS_TROUBLE);
}

#include "shells.h"

static void write_value(const struct option_spec *option) {
    struct buffer words = {0};
    printf("%s", option->argument == ARGUMENT_REQUIRED ? " -r" : "");
    switch (value_kind(option, &words)) {
    case VALUE_FREE:
        printf(" -f");
        break;
    case VALUE_WORDS:
        printf(" -f -a '%s'", buffer_text(&words));
        break;
    case VALUE_FILE:
        printf(" -F");
        break;
    case VALUE_ENCODING:
        printf(" -f -a '(" LIST_ENCODINGS ")'");
        break;
    }
    buffer_free(&words);
}

static void write_option(const char *program, const struct option_spec *option) {
    printf("complete -c %s", program);
    if (option_has_letter(option)) {
        printf(" -s %c", option->id);
    }
    if (option->name) {
        printf(" -l %s", option->name);
    }
    if (option->alias) {
        printf(" -l %s", option->alias);
    }
    if (option->argument != ARGUMENT_NONE) {
        write_value(option);
    }
    printf(" -d \"");
    print_escaped(option->help, "\\\"$");
    puts("\"");
}

void write_fish(const struct program *program) {
    const char *name = program->table->program;
    printf("# fish completion for %s, generated from its option table.\n", name);
    if (program->commands) {
        printf("complete -c %s -f\n", name);
        printf("complete -c %s -n __fish_use_subcommand -a '%s'\n", name, program->commands);
    }
    const struct option_spec *option;
    for (size_t i = 0; (option = next_listed(program->table, &i));) {
        write_option(name, option);
    }
}

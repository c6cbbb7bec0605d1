#include "shells.h"

/* bash splits words at '=', which the script puts back on the option's name. An optional value
 * comes only after '='. */
static void write_case_label(const struct option_spec *option) {
    const char *const names[] = {option->name, option->alias};
    const char *bar = "";
    printf("    ");
    if (option_has_letter(option) && option->argument == ARGUMENT_REQUIRED) {
        printf("-%c", option->id);
        bar = " | ";
    }
    for (size_t i = 0; i < 2 && names[i]; i++) {
        if (option->argument == ARGUMENT_REQUIRED) {
            printf("%s--%s", bar, names[i]);
            bar = " | ";
        }
        printf("%s--%s=", bar, names[i]);
        bar = " | ";
    }
    printf(") ");
}

static void write_value_case(const struct option_spec *option) {
    struct buffer words = {0};
    write_case_label(option);
    switch (value_kind(option, &words)) {
    case VALUE_FREE:
        puts(";;");
        break;
    case VALUE_WORDS:
        printf("offers='%s' ;;\n", buffer_text(&words));
        break;
    case VALUE_FILE:
        puts("compopt -o default ;;");
        break;
    case VALUE_ENCODING:
        puts("offers=$(" LIST_ENCODINGS ") word=${word^^} ;;");
        break;
    }
    buffer_free(&words);
}

static void write_names(const struct option_table *table) {
    const struct option_spec *option;
    for (size_t i = 0; (option = next_listed(table, &i));) {
        const char *const names[] = {option->name, option->alias};
        if (!option->name) {
            printf("\n                -%c", option->id);
        }
        for (size_t n = 0; n < 2 && names[n]; n++) {
            printf("\n                --%s%s", names[n],
                   option->argument == ARGUMENT_REQUIRED ? "=" : "");
        }
    }
}

void write_bash(const struct program *program) {
    const char *name = program->table->program;
    printf("# bash completion for %s, generated from its option table.\n"
           "_%s() {\n"
           "    local word=$2 option=${COMP_WORDS[COMP_CWORD - 1]} offers=\n"
           "    if [[ ${COMP_WORDS[COMP_CWORD]} == = ]]; then\n"
           "        option+='='\n"
           "    elif [[ $option == = ]]; then\n"
           "        option=${COMP_WORDS[COMP_CWORD - 2]}=\n"
           "    fi\n"
           "    case $option in\n",
           name, name);
    const struct option_spec *option;
    for (size_t i = 0; (option = next_listed(program->table, &i));) {
        if (option->argument != ARGUMENT_NONE) {
            write_value_case(option);
        }
    }
    printf("    *)\n"
           "        if [[ $word == -* ]]; then\n"
           "            offers='");
    write_names(program->table);
    puts("'");
    if (program->commands) {
        printf("        elif ((COMP_CWORD == 1)); then\n"
               "            offers='%s'\n",
               program->commands);
    } else {
        printf("        else\n"
               "            compopt -o default\n");
    }
    printf("        fi\n"
           "        ;;\n"
           "    esac\n"
           "    mapfile -t COMPREPLY < <(compgen -W \"$offers\" -- \"$word\")\n"
           "    if [[ ${COMPREPLY[0]-} == *= ]]; then\n"
           "        compopt -o nospace\n"
           "    fi\n"
           "}\n"
           "complete -F _%s %s\n",
           name, name);
}

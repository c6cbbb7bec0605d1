/* --help and --version, from an option table. */
#include "cli/options/option_table.h"

#include "base/sandbox/sandbox.h"
#include "cli/options/option_value.h"

enum { HELP_COLUMN = 30, LINE_WIDTH = 80 };

/* "  -m, --max-count=NUM" */
static void append_spellings(struct buffer *line, const struct option_spec *option) {
    if (option_has_letter(option)) {
        buffer_printf(line, "  -%c%s", option->id, option->name ? ", " : "");
    } else {
        buffer_append_text(line, "      ");
    }
    if (option->name) {
        buffer_printf(line, "--%s", option->name);
    }
    if (option->alias) {
        buffer_printf(line, ", --%s", option->alias);
    }
    if (option->argument == ARGUMENT_REQUIRED) {
        buffer_printf(line, "%c%s", option->name ? '=' : ' ', option->placeholder);
    } else if (option->argument == ARGUMENT_OPTIONAL) {
        buffer_printf(line, "[=%s]", option->placeholder);
    }
}

/* Prints text in the help column of a line that is filled up to `column`, and of the next lines. */
static void print_wrapped(const char *text, size_t column, FILE *out) {
    if (column + 2 > HELP_COLUMN) {
        fputc('\n', out);
        column = 0;
    }
    while (*text) {
        size_t length = strcspn(text, " ");
        while (text[length]) {
            const size_t longer = length + 1 + strcspn(text + length + 1, " ");
            if (longer > LINE_WIDTH - HELP_COLUMN) {
                break;
            }
            length = longer;
        }
        fprintf(out, "%*s%.*s\n", (int)(HELP_COLUMN - column), "", (int)length, text);
        text += length + strspn(text + length, " ");
        column = 0;
    }
}

static void print_option(const struct option_spec *option, FILE *out) {
    struct buffer text = {0};
    append_spellings(&text, option);
    fputs(buffer_text(&text), out);
    const size_t column = text.length;

    text.length = 0;
    buffer_append_text(&text, option->help);
    if (option->choices) {
        buffer_append_text(&text, ": ");
        option_append_choices(&text, option);
    }
    print_wrapped(buffer_text(&text), column, out);
    buffer_free(&text);
}

void options_print_help(const struct option_table *table, FILE *out) {
    fputs(table->usage, out);
    for (size_t g = 0; g < table->group_count; g++) {
        const struct option_group *group = table->groups[g];
        if (group->title) {
            fprintf(out, "\n%s:\n", group->title);
        }
        for (size_t i = 0; i < group->count; i++) {
            if (group->options[i].help) {
                print_option(&group->options[i], out);
            }
        }
    }
    fprintf(out, "\n%s", table->examples);
}

void options_print_version(const struct option_table *table, FILE *out) {
    if (table->version) {
        fputs(table->version, out);
    } else {
        fprintf(out, "%s %s", table->program, PACKAGE_VERSION);
    }
    fprintf(out, "\nsandbox: %s\n", sandbox_describe());
}

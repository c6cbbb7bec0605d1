/* How lines are laid out for a reader or an editor. */
#include "cli/kgrep/groups/groups.h"

#include <limits.h>
#include <unistd.h>

enum {
    OPTION_VIMGREP = OPTION_LONG_ONLY,
    OPTION_MAX_COLUMNS,
    OPTION_COLORS,
    OPTION_HYPERLINKS,
    OPTION_SELECTED_MARK,
    OPTION_CONTEXT_MARK,
    OPTION_PATH_SEPARATOR
};

static const struct option_spec options[] = {
    OPTION_FLAG(NO_LETTER, "heading", "put a file's name once, above its lines", .age = SINCE_0_2,
                SETS(settings.style.heading, true)),
    OPTION_FLAG(NO_LETTER, "no-heading", "put it before each line", .age = SINCE_0_2,
                SETS(settings.style.heading, false)),
    OPTION_VALUE(OPTION_MAX_COLUMNS, "max-columns", "NUM",
                 "cut longer lines to excerpts; 0 for no limit", .age = SINCE_0_2,
                 COUNT_IN(settings.style.max_columns, 0, INT32_MAX)),
    OPTION_FLAG(NO_LETTER, "trim", "leave out the indentation", .age = SINCE_0_3,
                SETS(settings.style.trims, true)),
    OPTION_FLAG(NO_LETTER, "show-pattern", "put the pattern that matched before the text",
                .age = SINCE_0_2, SETS(settings.style.show_pattern, true)),
    OPTION_FLAG(OPTION_VIMGREP, "vimgrep", "print FILE:LINE:COLUMN:TEXT for every match",
                .age = SINCE_0_2),
    OPTION_VALUE(OPTION_COLORS, "colors", "SPEC", "change a colour, as in match:fg:blue",
                 .age = SINCE_0_3),
    OPTION_VALUE(OPTION_HYPERLINKS, "hyperlink-format", "FORMAT",
                 "with colour, make names links: default, vscode or a URL", .age = SINCE_0_3),
    OPTION_VALUE(OPTION_SELECTED_MARK, "field-match-separator", "TEXT",
                 "print TEXT after a name or number, not a colon", .age = SINCE_0_3),
    OPTION_VALUE(OPTION_CONTEXT_MARK, "field-context-separator", "TEXT",
                 "and in context, not a dash", .age = SINCE_0_3),
    OPTION_VALUE(OPTION_PATH_SEPARATOR, "path-separator", "BYTE",
                 "print BYTE for each slash in a name", .age = SINCE_0_3),
};

static void choose_hyperlinks(struct request *request, const struct option_spec *option,
                              const char *value) {
    struct hyperlinks *links = &request->settings.style.hyperlinks;
    option_refuse_if(hyperlinks_choose(links, value), option, value);
    char host[_POSIX_HOST_NAME_MAX + 1] = "";
    gethostname(host, sizeof host - 1);
    links->host = text_list_add(&request->texts, bytes_of(host));
}

static uint8_t read_path_separator(struct request *request, const struct option_spec *option,
                                   const char *value) {
    const struct bytes separator = text_list_add_unescaped(&request->texts, value);
    if (separator.length > 1) {
        option_reject(option, value, "one byte");
    }
    return separator.length > 0 ? separator.data[0] : '/';
}

static void apply(void *context, const struct option_spec *option, const char *value) {
    struct request *request = context;
    struct style *style = &request->settings.style;
    switch (option->id) {
    case OPTION_VIMGREP:
        style->line_per_match = style->column = true;
        style->names = NAMES_ALWAYS;
        request->no_line_number = false;
        break;
    case OPTION_MAX_COLUMNS:
        style->whole_columns = 0;
        break;
    case OPTION_COLORS:
        if (!palette_change(&style->palette, value)) {
            option_reject(option, value,
                          "PART:none, PART:fg:COLOR, PART:bg:COLOR or PART:style:STYLE, "
                          "where PART is path, line, column, match or highlight");
        }
        break;
    case OPTION_HYPERLINKS:
        choose_hyperlinks(request, option, value);
        break;
    case OPTION_SELECTED_MARK:
        style->selected_mark = text_list_add_unescaped(&request->texts, value);
        break;
    case OPTION_CONTEXT_MARK:
        style->context_mark = text_list_add_unescaped(&request->texts, value);
        break;
    case OPTION_PATH_SEPARATOR:
        style->path_separator = read_path_separator(request, option, value);
        break;
    default:
        break;
    }
}

const struct option_group layout_options = {"Layout", options, COUNT_OF(options), apply};

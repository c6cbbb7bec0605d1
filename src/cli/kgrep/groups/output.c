/* What is printed of the selected lines. */
#include "cli/kgrep/groups/groups.h"

#include "base/diag.h"

#include <strings.h>

enum { OPTION_COUNT_MATCHES = OPTION_LONG_ONLY, OPTION_COLOR };

static const struct option_spec options[] = {
    OPTION_FLAG('c', "count", "print how many lines each file has selected"),
    OPTION_FLAG(OPTION_COUNT_MATCHES, "count-matches", "print how many matches each file has",
                .age = SINCE_0_2),
    OPTION_FLAG(NO_LETTER, "include-zero", "print counts of zero too, which kg leaves out",
                .age = SINCE_0_3, SETS(settings.style.omits_zero_counts, false)),
    OPTION_FLAG('l', "files-with-matches", "name the files that have a selected line"),
    OPTION_FLAG('L', "files-without-match", "name the files that have none"),
    OPTION_FLAG('o', "only-matching", "print each match alone on a line",
                SETS(settings.style.only_matching, true)),
    OPTION_FLAG('q', "quiet", "print nothing; stop at the first selected line", .alias = "silent",
                SETS(quiet, true)),
    OPTION_FLAG('s', "no-messages", "do not report files that cannot be read"),
    OPTION_FLAG('n', "line-number", "put the line's number before it"),
    OPTION_FLAG('N', "no-line-number", "leave the line's number out", .age = SINCE_0_2),
    OPTION_FLAG('b', "byte-offset", "put the line's byte offset before it",
                SETS(settings.style.byte_offset, true)),
    OPTION_FLAG('H', "with-filename", "always put the file's name before a line",
                SETS(settings.style.names, NAMES_ALWAYS)),
    OPTION_FLAG('h', "no-filename", "never put the file's name before a line",
                SETS(settings.style.names, NAMES_NEVER)),
    OPTION_VALUE(NO_LETTER, "label", "NAME", "call standard input NAME",
                 TEXT_IN(settings.walk.label)),
    OPTION_FLAG('T', "initial-tab", "start each line's text on a tab stop",
                SETS(settings.style.initial_tab, true)),
    OPTION_FLAG('Z', "null", "end file names with a NUL byte",
                SETS(settings.style.null_after_name, true)),
    OPTION_OPTIONAL(OPTION_COLOR, "color", "WHEN", "highlight matches (by default on a terminal)",
                    .alias = "colour", .choices = "auto|always|never"),
    OPTION_FLAG(NO_LETTER, "line-buffered", "write each line as soon as it is found",
                SETS(settings.line_buffered, true)),
};

static enum color_policy read_color(const struct option_spec *option, const char *value) {
    /* GNU grep takes two more words for each choice, and any case. */
    static const char *const words[][3] = {
        [COLOR_AUTO] = {"auto", "tty", "if-tty"},
        [COLOR_ALWAYS] = {"always", "yes", "force"},
        [COLOR_NEVER] = {"never", "no", "none"},
    };
    for (size_t policy = 0; value && policy < COUNT_OF(words); policy++) {
        for (size_t i = 0; i < COUNT_OF(words[policy]); i++) {
            if (strcasecmp(value, words[policy][i]) == 0) {
                return (enum color_policy)policy;
            }
        }
    }
    return (enum color_policy)option_choice(option, value);
}

static void apply(void *context, const struct option_spec *option, const char *value) {
    struct request *request = context;
    switch (option->id) {
    case 'c':
        request->count = count_format;
        break;
    case OPTION_COUNT_MATCHES:
        request->count = match_count_format;
        break;
    case 'l':
        request->listing = matching_names_format;
        break;
    case 'L':
        request->listing = other_names_format;
        break;
    case 's':
        request->settings.no_messages = true;
        hints_turn_off();
        break;
    case 'n':
    case 'N':
        request->settings.style.line_number = option->id == 'n';
        request->no_line_number = option->id == 'N';
        break;
    case OPTION_COLOR:
        request->color = read_color(option, value);
        break;
    default:
        break;
    }
}

const struct option_group output_options = {"Output", options, COUNT_OF(options), apply};

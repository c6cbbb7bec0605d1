/* Output for programs, and reports on the search itself. */
#include "cli/kgrep/groups/groups.h"

enum { OPTION_JSON = OPTION_LONG_ONLY, OPTION_STATS, OPTION_PROGRESS, OPTION_NO_PROGRESS };

static const struct option_spec options[] = {
    OPTION_FLAG(OPTION_JSON, "json", "print JSON Lines in ripgrep's format", .age = SINCE_0_1),
    OPTION_FLAG(NO_LETTER, "column", "as -n, and add the first match's column", .age = SINCE_0_1,
                SETS(settings.style.column, true)),
    OPTION_FLAG(NO_LETTER, "overlap", "let -o and --json report overlapping matches",
                .age = SINCE_0_1, SETS(settings.lines.overlap, true)),
    OPTION_OPTIONAL(OPTION_STATS, "stats", "FORMAT",
                    "report accesses, speed and time on standard error",
                    .choices = "text|json|total", .age = SINCE_0_1),
    OPTION_OPTIONAL(NO_LETTER, "compare", "FORMAT",
                    "print a table of every algorithm's work on this input", .choices = "text|json",
                    .age = SINCE_0_1, CHOICE_IN(settings.compare, REPORT_TEXT, REPORT_JSON)),
    OPTION_FLAG(OPTION_PROGRESS, "progress", "show bytes, rate and time left on standard error",
                .age = SINCE_0_1),
    OPTION_FLAG(OPTION_NO_PROGRESS, "no-progress",
                "do not show that unasked when a search takes over two seconds", .age = SINCE_0_2),
};

static void apply(void *context, const struct option_spec *option, const char *value) {
    struct request *request = context;
    struct settings *settings = &request->settings;
    static const enum report_format formats[] = {REPORT_TEXT, REPORT_JSON, REPORT_TOTAL};
    switch (option->id) {
    case OPTION_JSON:
        settings->json = true;
        settings->format = json_format;
        break;
    case OPTION_STATS:
        /* "t" has always meant text. */
        settings->stats =
            formats[value && strcmp(value, "t") == 0 ? 0 : option_choice(option, value)];
        break;
    case OPTION_PROGRESS:
    case OPTION_NO_PROGRESS:
        settings->progress = option->id == OPTION_PROGRESS;
        settings->no_progress = !settings->progress;
        break;
    default:
        break;
    }
}

const struct option_group report_options = {"Reports", options, COUNT_OF(options), apply};

/* The lines that are printed around the selected ones. */
#include "cli/kgrep/groups/groups.h"

enum { OPTION_SEPARATOR = OPTION_LONG_ONLY, OPTION_NO_SEPARATOR };

static const struct option_spec options[] = {
    OPTION_VALUE('A', "after-context", "NUM", "print NUM lines after each selected line"),
    OPTION_VALUE('B', "before-context", "NUM", "print NUM lines before each selected line"),
    OPTION_VALUE('C', "context", "NUM", "print NUM lines on both sides; -NUM for short"),
    OPTION_VALUE(OPTION_SEPARATOR, "group-separator", "TEXT",
                 "print TEXT between groups of lines, not --"),
    OPTION_FLAG(OPTION_NO_SEPARATOR, "no-group-separator", "print nothing between groups of lines"),
};

/* No text has 2^63 lines, and stopping there lets the search add to a length without overflow. */
static struct context_length read_context(const struct option_spec *option, const char *value) {
    const uint64_t lines = option_count(option, value, 0, UINT64_MAX);
    return (struct context_length){true, lines < INT64_MAX ? lines : INT64_MAX};
}

static void apply(void *context, const struct option_spec *option, const char *value) {
    struct request *request = context;
    if (option->id == 'A') {
        request->after = read_context(option, value);
    } else if (option->id == 'B') {
        request->before = read_context(option, value);
    } else if (option->id == 'C') {
        request->around = read_context(option, value);
    } else {
        request->settings.style.group_separator = value ? bytes_of(value) : (struct bytes){0};
    }
}

const struct option_group context_options = {"Context", options, COUNT_OF(options), apply};

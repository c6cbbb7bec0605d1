/* The options that only one of kgrep and kg has, or that mean something else in the other. */
#include "cli/kgrep/groups/groups.h"

#include "base/diag.h"

static const struct option_spec grep_rows[] = {
    OPTION_FLAG('u', "unix-byte-offsets", NULL),
};

static void apply_grep(void *context, const struct option_spec *option, const char *value) {
    (void)context;
    (void)value;
    diag("warning: -%c is obsolete and changes nothing", option->id);
}

const struct option_group grep_only_options = {NULL, grep_rows, COUNT_OF(grep_rows), apply_grep};

enum { OPTION_NO_IGNORE = OPTION_LONG_ONLY, OPTION_NO_CONFIG };

static const struct option_spec kg_rows[] = {
    OPTION_FLAG('u', "unrestricted", "search ignored files; -uu hidden, -uuu binary too",
                .age = SINCE_0_2),
    OPTION_FLAG(OPTION_NO_IGNORE, "no-ignore", "the same as --no-ignore-files", .age = SINCE_0_2),
    OPTION_FLAG(OPTION_NO_CONFIG, "no-config", "do not read ~/.config/kgrep/config",
                .age = SINCE_0_2),
};

static void apply_kg(void *context, const struct option_spec *option, const char *value) {
    (void)value;
    struct request *request = context;
    struct settings *settings = &request->settings;
    if (option->id == OPTION_NO_CONFIG) {
        return; /* it is looked for before any option is applied */
    }
    const unsigned level = option->id == 'u' ? ++request->unrestricted : 1;
    settings->walk.obeys_ignore_files = false;
    if (level >= 2) {
        settings->walk.skips_hidden = false;
    }
    if (level >= 3 && settings->lines.binary_action != BINARY_AS_TEXT) {
        settings->lines.binary_action = BINARY_REPORT;
    }
}

const struct option_group kg_only_options = {"Only in kg", kg_rows, COUNT_OF(kg_rows), apply_kg};

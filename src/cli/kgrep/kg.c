#include "cli/kgrep/kg.h"

#include "cli/kgrep/options.h"

#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

bool is_called_kg(const char *argv0) {
    const char *slash = argv0 ? strrchr(argv0, '/') : NULL;
    return argv0 && strcmp(slash ? slash + 1 : argv0, kg_options.program) == 0;
}

/* Leaves room for a line number and the marks at both ends of an excerpt. */
static size_t columns_for_text(void) {
    enum { USUAL_WIDTH = 80, MARGIN = 8, LEAST = 20 };
    struct winsize size;
    const bool known = ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    return max_size(known ? size.ws_col : USUAL_WIDTH, LEAST + MARGIN) - MARGIN;
}

void kg_apply_defaults(struct request *request) {
    struct settings *settings = &request->settings;
    settings->walk.directory_action = DIRECTORIES_RECURSE;
    settings->walk.obeys_ignore_files = true;
    settings->walk.skips_hidden = true;
    settings->walk.unpack = UNPACK_NAMED;
    settings->query.syntax = SYNTAX_PERL;
    settings->query.rules.unicode = true;
    request->smart_case = true;
    settings->lines.binary_action = BINARY_IF_NAMED;
    settings->skips_own_output = true;
    settings->hints_at_skips = true;

    struct style *style = &settings->style;
    style->omits_zero_counts = true;
    if (style->terminal) {
        style->heading = true;
        style->line_number = true;
        style->max_columns = columns_for_text();
        style->escapes_text = true;
    }
}

bool kg_reads_standard_input(const struct request *request) {
    for (size_t i = 0; i < request->patterns.count; i++) {
        const struct pattern_source *source = &request->patterns.items[i];
        if (source->place == PATTERNS_IN_FILE && strcmp(source->value, "-") == 0) {
            return false;
        }
    }
    struct stat status;
    return fstat(STDIN_FILENO, &status) == 0 &&
           (S_ISFIFO(status.st_mode) || S_ISREG(status.st_mode) || S_ISSOCK(status.st_mode));
}

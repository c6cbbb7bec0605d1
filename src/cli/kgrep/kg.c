#include "cli/kgrep/kg.h"

#include "base/diag.h"
#include "cli/kgrep/options.h"
#include "cli/kgrep/slips.h"

#include <sys/ioctl.h>
#include <unistd.h>

static const char short_help[] =
    "Usage: kg [OPTION]... PATTERN [PATH]...\n"
    "Search for a Perl-style expression, skipping ignored, hidden and binary files.\n"
    "Case matters only if PATTERN has a capital.\n"
    "\n"
    "  -F        a fixed string           -t TYPE   only such files, as c or py\n"
    "  -w        whole words              -g GLOB   only such paths; !GLOB skips\n"
    "  -i        ignore case              -u        ignored files too\n"
    "  -v        the other lines          --hidden  hidden files too\n"
    "  -C NUM    NUM lines of context     --follow  follow symbolic links\n"
    "  -o        only the matches         -l        only the files' names\n"
    "  -c        only the counts          --files   what would be searched\n"
    "\n"
    "  --case-sensitive             exact case, whatever the pattern\n"
    "  --and PATTERN, --not PATTERN lines that also match, or do not\n"
    "  --errors=NUM                 allow for typing errors\n"
    "  --multiline                  let a match span lines\n"
    "  --replace=TEXT [--diff]      print TEXT for each match, or a patch\n"
    "  --unpack=all                 look inside compressed files and archives\n"
    "\n"
    "'kg --help' lists every option, and 'man kg' explains them.\n";

/* A line that wraps once or twice is easier to read whole. An excerpt takes one row, with room for
 * a line number and the marks at both ends. */
static void fit_to_screen(struct style *style) {
    enum { USUAL_WIDTH = 80, MARGIN = 8, LEAST = 20, WHOLE_ROWS = 3 };
    struct winsize size;
    const bool known = ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
    const size_t width = max_size(known ? size.ws_col : USUAL_WIDTH, LEAST + MARGIN);
    style->max_columns = width - MARGIN;
    style->whole_columns = WHOLE_ROWS * width - MARGIN;
}

static void apply_defaults(struct request *request) {
    struct settings *settings = &request->settings;
    request->last_syntax_wins = true;
    request->prefers_input = true;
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
    settings->uses_index = true;

    struct style *style = &settings->style;
    style->omits_zero_counts = true;
    if (style->terminal) {
        style->heading = true;
        style->line_number = true;
        style->escapes_text = true;
        fit_to_screen(style);
    }
}

void kg_read_arguments(struct command *command, struct request *request, int argc, char **argv) {
    if (argc == 2 && strcmp(argv[1], "-h") == 0) {
        request->answer = short_help;
        return;
    }
    apply_defaults(request);
    config_file_apply(&command->config, request, argc, argv);
    if (hints_are_shown()) {
        request->settings.spellings = list_spellings(argc, argv, &request->texts);
        hint_at_slips(&request->settings, BEFORE_OPTIONS);
    }
    read_gnu_arguments(command, request, argc, argv);
}

/* kgrep and kg: search files with the K-Heuristic. docs/architecture.md has the map of the modules.
 *
 *   programs  what the name chooses: kgrep, kg, grep or rg (in rg/)
 *   groups/   the options, and what each one asks for
 *   command   what they mean together: the settings
 *   indexing  the index of a tree
 *   run       the matcher, searcher and output format that those call for
 */
#include "base/descriptors.h"
#include "base/thread.h"
#include "cli/finish.h"
#include "cli/kgrep/command.h"
#include "cli/kgrep/hints.h"
#include "cli/kgrep/indexing.h"
#include "cli/kgrep/run.h"
#include "output/file_list.h"

static enum exit_status list_files_as_set(const struct settings *settings) {
    const struct output_options output = {
        .watched = settings->line_buffered || settings->style.terminal,
        .no_messages = settings->no_messages,
    };
    const enum exit_status status = list_files(&settings->walk, settings->threads, &settings->style,
                                               output, settings->format == quiet_format);
    hint_after_listing(settings, status);
    return status;
}

static int run(int argc, char **argv) {
    /* The help fits, so a failure to write it shows when the output is closed, with its cause. */
    static char output_buffer[32 * KIB];
    setvbuf(stdout, output_buffer, _IOFBF, sizeof output_buffer);

    struct command command;
    command_parse(&command, argc, argv);

    enum exit_status status = STATUS_SUCCESS;
    switch (command.action) {
    case ACTION_SEARCH:
        status = run_search(&command.settings, &command.patterns);
        break;
    case ACTION_LIST_FILES:
        status = list_files_as_set(&command.settings);
        break;
    case ACTION_BUILD_INDEX:
        status = build_index(&command.settings);
        break;
    case ACTION_REMOVE_INDEX:
        status = remove_index(&command.settings);
        break;
    case ACTION_ANSWER:
        fputs(buffer_text(&command.answer), stdout);
        break;
    case ACTION_HELP:
        options_print_help(command.options, stdout);
        break;
    case ACTION_VERSION:
        options_print_version(command.options, stdout);
        break;
    }
    command_free(&command);
    return (int)finish_output(status);
}

int main(int argc, char **argv) {
    descriptors_prepare();
    return run_with_enough_stack(run, argc, argv);
}

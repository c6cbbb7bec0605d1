/* kgrep-analyze: compute, measure, trace and draw matching machines.
 *
 *   options, usage  the table of options, and what each command takes of it
 *   request         what the command line asks
 *   subject, texts  the text, the model and the patterns
 *   table           speed and measure, with table_run for progress and Ctrl-C
 *   trace, draw     those commands
 *
 * The theory is in machine/, which machine/algorithm.h opens by name. output/analysis/ prints.
 */
#include "base/sandbox/sandbox.h"
#include "cli/analyze/commands.h"
#include "cli/finish.h"

#include <locale.h>

static enum exit_status analyze(const struct analyze_request *request) {
    setlocale(LC_CTYPE, ""); /* for the widths of characters */
    struct subject subject;
    subject_load(&subject, request);
    const enum exit_status status =
        request->command == COMMAND_DRAW    ? analyze_draw(request, &subject)
        : request->command == COMMAND_TRACE ? analyze_trace(request, &subject)
                                            : analyze_table(request, &subject);
    const bool damaged = subject.texts.damaged;
    subject_free(&subject);
    return damaged ? STATUS_TROUBLE : status;
}

int main(int argc, char **argv) {
    diag_set_program(analyze_options.program);
    const struct analyze_request request = analyze_request_parse(argc, argv);
    if (!request.no_sandbox) {
        sandbox_arrange(false);
    }
    enum exit_status status = STATUS_SUCCESS;
    if (request.action == ACTION_HELP) {
        command_print_help(request.command, stdout);
    } else if (request.action == ACTION_VERSION) {
        options_print_version(&analyze_options, stdout);
    } else {
        status = analyze(&request);
    }
    return (int)finish_output(status);
}

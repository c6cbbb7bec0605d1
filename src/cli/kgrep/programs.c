#include "cli/kgrep/programs.h"

#include "base/alloc.h"
#include "base/diag.h"
#include "cli/kgrep/clashes.h"
#include "cli/kgrep/kg.h"
#include "cli/kgrep/options.h"
#include "cli/kgrep/rg/rg.h"
#include "output/records/record_formats.h"

/* Motifs and near matches take fixed strings, and records have formats of their own. */
static void settle_mode(struct settings *settings, const struct request *request) {
    if (seeks_motifs(settings) || request->tolerance) {
        settings->is_near = request->tolerance != NULL;
        settings->displaced_syntax = settings->query.syntax;
        settings->query.syntax = SYNTAX_FIXED;
    }
    if (settings->sequences) {
        struct motif_query *motifs = &settings->motifs;
        motifs->strands = motifs->molecule == MOLECULE_PROTEIN ? STRAND_FORWARD : motifs->strands;
        motifs->tolerance = settings->query.tolerance;
        settings->style.show_pattern = false;
        settings->format = settings->json ? json_format : request->bed ? bed_format : record_format;
    }
}

void read_gnu_arguments(struct command *command, struct request *request, int argc, char **argv) {
    const struct request defaults = *request;
    for (int i = options_parse(command->options, argc, argv, request); i < argc; i++) {
        text_list_add(&request->operands, bytes_of(argv[i]));
    }
    refuse_clashes_with_mode(request, &defaults);
    settle_mode(&request->settings, request);
    /* A default syntax gives way to an option that takes only fixed strings. */
    if (!request->syntax && request->settings.compare != REPORT_NONE) {
        request->settings.query.syntax = SYNTAX_FIXED;
    }
}

static void grep_read_arguments(struct command *command, struct request *request, int argc,
                                char **argv) {
    request->settings.query.syntax = SYNTAX_BASIC;
    request->settings.unwrap.raw = true;
    read_gnu_arguments(command, request, argc, argv);
}

void read_arguments(struct command *command, struct request *request, int argc, char **argv) {
    /* The last is for any other name too. */
    static const struct {
        const struct option_table *options;
        argument_reader *read;
    } programs[] = {
        {&kg_options, kg_read_arguments},
        {&rg_options, rg_read_arguments},
        {&grep_options, grep_read_arguments},
        {&kgrep_options, read_gnu_arguments},
    };
    const char *name = last_component(argc > 0 ? argv[0] : "");
    size_t i = 0;
    while (i + 1 < COUNT_OF(programs) && strcmp(name, programs[i].options->program) != 0) {
        i++;
    }
    command->options = programs[i].options;
    diag_set_program(command->options->program);
    programs[i].read(command, request, argc, argv);
}

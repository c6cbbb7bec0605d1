/* Genomes as sequences, and near matches. */
#include "cli/kgrep/groups/groups.h"

#include "base/diag.h"

enum { OPTION_MISMATCHES = OPTION_LONG_ONLY, OPTION_ERRORS, OPTION_SEQUENCES, OPTION_STRAND };

static const struct option_spec options[] = {
    OPTION_VALUE(OPTION_MISMATCHES, "mismatches", "NUM",
                 "let NUM characters of a fixed string be replaced", .age = SINCE_0_2),
    OPTION_VALUE(OPTION_ERRORS, "errors", "NUM", "let NUM be replaced, inserted or deleted",
                 .age = SINCE_0_2),
    OPTION_OPTIONAL(OPTION_SEQUENCES, "sequences", "KIND",
                    "select FASTA or FASTQ records by their sequences", .choices = "dna|protein",
                    .age = SINCE_0_2),
    OPTION_VALUE(OPTION_STRAND, "strand", "WHICH", "the strands of DNA to search (both)",
                 .choices = "both|forward|reverse", .age = SINCE_0_2),
    OPTION_FLAG(NO_LETTER, "bed", "print each site in a sequence as a row of BED", .age = SINCE_0_2,
                SETS(bed, true)),
    OPTION_FLAG(NO_LETTER, "circular", "let a site cross the origin of its sequence",
                .age = SINCE_0_3, SETS(settings.motifs.is_circular, true)),
    OPTION_FLAG(NO_LETTER, "headers", "select the records by their headers instead",
                .age = SINCE_0_3, SETS(settings.headers, true)),
    OPTION_FLAG(NO_LETTER, "paired", "select pairs of reads: two FILEs, or one interleaved",
                .age = SINCE_0_3, SETS(settings.paired, true)),
};

static void choose_tolerance(struct request *request, const struct option_spec *option,
                             const char *value) {
    if (request->tolerance && request->tolerance != option) {
        diag_fatal("--mismatches cannot be used with --errors, which allows mismatches too");
    }
    request->tolerance = option;
    request->settings.query.tolerance = (struct tolerance){
        (size_t)option_count(option, value, 0, INT32_MAX), option->id == OPTION_ERRORS};
}

static void apply(void *context, const struct option_spec *option, const char *value) {
    struct request *request = context;
    struct settings *settings = &request->settings;
    switch (option->id) {
    case OPTION_MISMATCHES:
    case OPTION_ERRORS:
        choose_tolerance(request, option, value);
        break;
    case OPTION_SEQUENCES:
        settings->sequences = true;
        settings->motifs.molecule = (enum molecule)option_choice(option, value);
        break;
    case OPTION_STRAND:
        request->strand_given = true;
        settings->motifs.strands = (enum strands)option_choice(option, value);
        break;
    default:
        break;
    }
}

const struct option_group sequence_options = {"Near matches and sequences", options,
                                              COUNT_OF(options), apply};

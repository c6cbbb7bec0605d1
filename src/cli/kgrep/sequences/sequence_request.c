#include "cli/kgrep/sequences/sequence_request.h"

#include "base/diag.h"
#include "cli/kgrep/request.h"
#include "output/records/record_formats.h"

enum { MOST_CLASHES = 20 };

/* Options that make no sense beside some other. The list ends at the first without a name. */
struct clashes {
    struct clash {
        bool is_set;
        const char *option;
        const char *advice; /* may be NULL */
    } items[MOST_CLASHES];
};

typedef struct clashes clash_lister(const struct request *request);

static struct clashes clashes_with_fixed_strings(const struct request *request) {
    static const char fixed[] = "its patterns are fixed strings";
    const struct settings *settings = &request->settings;
    const enum engine engine = settings->query.tuning.engine;
    const int syntax = request->syntax ? request->syntax->id : 'F';
    const bool needs_other_engine =
        settings->sequences ? settings->stats == REPORT_NONE : settings->query.tolerance.limit > 0;
    return (struct clashes){{
        {syntax == 'E', "-E", fixed},
        {syntax == 'G', "-G", fixed},
        {syntax == 'P', "-P", fixed},
        {engine == ENGINE_PCRE2, "--engine=pcre2", NULL},
        {engine == ENGINE_STRATEGY && needs_other_engine, "--engine=strategy",
         "--stats runs the strategy where it can"},
        {settings->compare != REPORT_NONE, "--compare", NULL},
    }};
}

static struct clashes clashes_with_records(const struct request *request) {
    static const char see_bed[] = "--bed prints each site";
    const struct settings *settings = &request->settings;
    const struct style *style = &settings->style;
    return (struct clashes){{
        {request->whole_words, "-w", NULL},
        {request->whole_lines, "-x", NULL},
        {style->only_matching, "-o", see_bed},
        {style->line_per_match, "--vimgrep", see_bed},
        {style->column, "--column", see_bed},
        {style->line_number, "-n", see_bed},
        {style->byte_offset, "-b", see_bed},
        {style->show_pattern, "--show-pattern", see_bed},
        {settings->lines.overlap, "--overlap", "overlapping sites are always found"},
        {style->initial_tab, "-T", NULL},
        {style->heading, "--heading", NULL},
        {style->max_columns > 0, "--max-columns", NULL},
        {request->after.given, "-A", NULL},
        {request->before.given, "-B", NULL},
        {request->around.given, "-C", NULL},
        {settings->query.rules.eol != '\n', "-z", NULL},
        {settings->query.normalize, "--normalize", NULL},
    }};
}

static struct clashes clashes_with_bed(const struct request *request) {
    return (struct clashes){{
        {request->settings.lines.invert, "-v", "the records that it selects have no sites"},
        {request->settings.json, "--json", "that lists the sites too"},
        {request->count == count_format, "-c", NULL},
        {request->count == match_count_format, "--count-matches", NULL},
        {request->listing == matching_names_format, "-l", NULL},
        {request->listing == other_names_format, "-L", NULL},
    }};
}

static void refuse_clashes(const char *with, clash_lister *list, const struct request *request,
                           const struct request *defaults) {
    const struct clashes now = list(request);
    const struct clashes before = list(defaults);
    for (size_t i = 0; i < MOST_CLASHES && now.items[i].option; i++) {
        const struct clash *clash = &now.items[i];
        if (clash->is_set && !before.items[i].is_set) {
            diag_fatal("%s cannot be used with --%s%s%s", clash->option, with,
                       clash->advice ? "; " : "", clash->advice ? clash->advice : "");
        }
    }
}

static void settle_records(struct request *request, const struct request *defaults) {
    struct settings *settings = &request->settings;
    struct motif_query *motifs = &settings->motifs;
    refuse_clashes("sequences", clashes_with_records, request, defaults);
    if (request->sequences.bed) {
        refuse_clashes("bed", clashes_with_bed, request, &(const struct request){0});
    }
    if (motifs->molecule == MOLECULE_PROTEIN) {
        if (request->sequences.strand_given && motifs->strands != STRAND_FORWARD) {
            diag_fatal("--strand cannot be used with --sequences=protein, which has one strand");
        }
        motifs->strands = STRAND_FORWARD;
    }
    motifs->tolerance = settings->query.tolerance;
    settings->style.show_pattern = false;
    if (!settings->json) {
        settings->format = request->sequences.bed ? bed_format : record_format;
    }
}

void settle_sequences(struct request *request, const struct request *defaults) {
    struct settings *settings = &request->settings;
    const struct sequence_request *given = &request->sequences;
    if (settings->sequences || given->tolerance) {
        refuse_clashes(settings->sequences ? "sequences" : given->tolerance->name,
                       clashes_with_fixed_strings, request, defaults);
        settings->is_near = given->tolerance != NULL;
        settings->displaced_syntax = settings->query.syntax;
        settings->query.syntax = SYNTAX_FIXED;
    }
    if (settings->sequences) {
        settle_records(request, defaults);
    } else if (given->bed || given->strand_given) {
        diag_fatal("%s needs --sequences", given->bed ? "--bed" : "--strand");
    }
}

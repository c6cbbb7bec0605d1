#include "cli/kgrep/clashes.h"

#include "base/alloc.h"
#include "base/diag.h"
#include "match/counted/strategy_patterns.h"

enum { MOST_CLASHES = 24 };

/* Options that make no sense beside some other. The list ends at the first without a name. */
struct clashes {
    struct clash {
        bool is_set;
        const char *option;
        const char *advice; /* may be NULL */
    } items[MOST_CLASHES];
};

/* Exits at the first clash that is set, unless `allowed`, which may be NULL, has it set too. The
 * message is "OPTION cannot be used with NAME", or the other way round if `is_subject`. */
static void refuse(const char *name, bool is_subject, struct clashes clashes,
                   const struct clashes *allowed) {
    for (size_t i = 0; i < MOST_CLASHES && clashes.items[i].option; i++) {
        const struct clash clash = clashes.items[i];
        if (clash.is_set && !(allowed && allowed->items[i].is_set)) {
            diag_fatal("%s cannot be used with %s%s%s", is_subject ? name : clash.option,
                       is_subject ? clash.option : name, clash.advice ? "; " : "",
                       clash.advice ? clash.advice : "");
        }
    }
}

static struct clashes clashes_with_fixed_strings(const struct request *request) {
    const struct settings *settings = &request->settings;
    const char *fixed = seeks_motifs(settings)
                            ? "motifs have classes, counts and anchors without it"
                            : "its patterns are fixed strings";
    const enum engine engine = settings->query.tuning.engine;
    const int syntax = request->syntax ? request->syntax->id : 'F';
    const bool is_near = settings->query.tolerance.limit > 0;
    const bool needs_other_engine =
        is_near && !(seeks_motifs(settings) && settings->stats != REPORT_NONE);
    return (struct clashes){{
        {syntax == 'E', "-E", fixed},
        {syntax == 'G', "-G", fixed},
        {syntax == 'P', "-P", fixed},
        {engine == ENGINE_PCRE2, "--engine=pcre2", NULL},
        {engine == ENGINE_STRATEGY && needs_other_engine, "--engine=strategy", ONLY_EXACT_MATCHES},
        {settings->compare != REPORT_NONE && (is_near || !settings->sequences), "--compare", NULL},
    }};
}

static struct clashes clashes_with_records(const struct request *request) {
    static const char see_headers[] = "to search the records' names, add --headers";
    const struct settings *settings = &request->settings;
    const char *see_bed = settings->headers ? NULL : "--bed prints each site";
    const struct style *style = &settings->style;
    return (struct clashes){{
        {request->whole_words && !settings->headers, "-w", see_headers},
        {request->whole_lines && !settings->headers, "-x", see_headers},
        {style->only_matching, "-o", see_bed},
        {style->line_per_match, "--vimgrep", see_bed},
        {style->column, "--column", see_bed},
        {style->line_number, "-n", see_bed},
        {style->byte_offset, "-b", see_bed},
        {style->show_pattern, "--show-pattern", see_bed},
        {settings->lines.overlap, "--overlap",
         settings->headers ? NULL : "overlapping sites are always found"},
        {settings->lines.stops_at_gap, "--stop-on-nonmatch", NULL},
        {style->trims, "--trim", NULL},
        {style->initial_tab, "-T", NULL},
        {style->heading, "--heading", NULL},
        {style->max_columns > 0, "--max-columns", NULL},
        {request->after.given, "-A", NULL},
        {request->before.given, "-B", NULL},
        {request->around.given, "-C", NULL},
        {settings->query.rules.eol != '\n', "-z", NULL},
        {settings->query.normalize && !settings->headers, "--normalize", NULL},
    }};
}

static struct clashes options_of_motifs(const struct request *request) {
    return (struct clashes){{
        {request->bed, "--bed", NULL},
        {request->strand_given, "--strand", NULL},
        {request->settings.motifs.is_circular, "--circular", NULL},
    }};
}

static void refuse_without_sequences(const struct request *request) {
    const struct settings *settings = &request->settings;
    const char *option = request->bed                   ? "--bed"
                         : request->strand_given        ? "--strand"
                         : settings->motifs.is_circular ? "--circular"
                         : settings->headers            ? "--headers"
                         : settings->paired             ? "--paired"
                                                        : NULL;
    if (option) {
        diag_fatal("%s needs --sequences", option);
    }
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

void refuse_clashes_with_mode(const struct request *request, const struct request *defaults) {
    const struct settings *settings = &request->settings;
    if (seeks_motifs(settings) || request->tolerance) {
        const struct clashes allowed = clashes_with_fixed_strings(defaults);
        refuse(seeks_motifs(settings) && settings->query.tolerance.limit == 0 ? "--sequences"
               : settings->query.tolerance.gaps                               ? "--errors"
                                                                              : "--mismatches",
               false, clashes_with_fixed_strings(request), &allowed);
    }
    if (settings->sequences) {
        const struct clashes allowed = clashes_with_records(defaults);
        refuse("--sequences", false, clashes_with_records(request), &allowed);
    } else {
        refuse_without_sequences(request);
    }
    if (settings->headers) {
        refuse("--headers", false, options_of_motifs(request), NULL);
    }
    if (settings->query.rules.dotall && !defaults->settings.query.rules.dotall &&
        !request->settings.multiline) {
        diag_fatal("--multiline-dotall needs --multiline");
    }
    if (request->bed) {
        refuse("--bed", false, clashes_with_bed(request), NULL);
    }
    if (settings->motifs.molecule == MOLECULE_PROTEIN && request->strand_given &&
        settings->motifs.strands != STRAND_FORWARD) {
        diag_fatal("--strand cannot be used with --sequences=protein, which has one strand");
    }
}

void refuse_clashes_in_search(const struct request *request) {
    const struct settings *settings = &request->settings;
    const struct line_options *lines = &settings->lines;
    const bool summarises = request->count || request->listing;
    const bool compares = settings->compare != REPORT_NONE;
    const bool has_and_or_not = request->required.count + request->excluded.count > 0;
    const bool splits_at_nuls = settings->query.rules.eol != '\n';
    const struct {
        bool is_set;
        const char *name;
        struct clashes clashes;
    } options[] = {
        {settings->json, "--json", {{{summarises, "-c, -l or -L", NULL}}}},
        {settings->unwrap.raw,
         "--raw",
         {{{settings->unwrap.encoding, "--encoding", NULL},
           {settings->unwrap.documents, "--documents", NULL}}}},
        {request->model, "--model", {{{request->sample_given, "--sample", NULL}}}},
        {request->settings.multiline,
         "--multiline",
         {{
             {settings->sequences, "--sequences", "a site may span lines as it is"},
             {request->tolerance, "--errors or --mismatches", NULL},
             {has_and_or_not, "--and or --not", NULL},
             {lines->stops_at_gap, "--stop-on-nonmatch", NULL},
             {splits_at_nuls, "-z", NULL},
             {lines->overlap, "--overlap", NULL},
             {settings->style.show_pattern, "--show-pattern", NULL},
             {compares, "--compare", NULL},
         }}},
        {settings->replacement,
         "--replace",
         {{
             {settings->sequences, "--sequences", NULL},
             {lines->overlap, "--overlap", NULL},
             {settings->style.show_pattern, "--show-pattern", NULL},
             {compares, "--compare", NULL},
         }}},
        {lines->passthru,
         "--passthru",
         {{
             {settings->sequences, "--sequences", NULL},
             {summarises, "-c, -l or -L", NULL},
             {compares, "--compare", NULL},
         }}},
        {request->diff,
         "--diff",
         {{
             {summarises, "-c, -l or -L", NULL},
             {settings->json, "--json", NULL},
             {settings->style.only_matching, "-o", NULL},
             {settings->style.line_per_match, "--vimgrep", NULL},
             {lines->invert, "-v", NULL},
             {lines->stops_at_gap, "--stop-on-nonmatch", NULL},
             {lines->passthru, "--passthru", NULL},
             {request->after.given || request->before.given, "-A or -B", "-C sets its context"},
             {splits_at_nuls, "-z", NULL},
         }}},
        {compares,
         "--compare",
         {{
             {settings->json, "--json", "use --compare=json"},
             {settings->stats != REPORT_NONE, "--stats", NULL},
             {has_and_or_not, "--and or --not", NULL},
             {request->bed, "--bed", NULL},
             {settings->paired || settings->headers, "--paired or --headers", NULL},
             {lines->stops_at_gap, "--stop-on-nonmatch", NULL},
             {summarises || request->quiet, "-c, -l, -L or -q", NULL},
             {lines->invert || request->whole_words || request->whole_lines ||
                  lines->max_count != UINT64_MAX,
              "-v, -w, -x or -m", NULL},
         }}},
    };
    if (request->diff && !settings->replacement) {
        diag_fatal("--diff needs --replace");
    }
    if (lines->overlap && !settings->style.only_matching && !settings->json) {
        diag_fatal("--overlap needs -o or --json");
    }
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        if (options[i].is_set) {
            refuse(options[i].name, true, options[i].clashes, NULL);
        }
    }
}

void refuse_clashes_in_indexing(const struct request *request) {
    const struct settings *settings = &request->settings;
    const char *name = request->index_action == INDEX_BUILD ? "--build-index" : "--remove-index";
    if (request->operands.count > 1 || request->patterns.count > 0) {
        diag_fatal("%s takes one directory, and no pattern", name);
    }
    refuse(name, true,
           (struct clashes){{
               {settings->unwrap.preprocessor, "--pre", "what a program prints is never indexed"},
               {settings->unwrap.null_data, "-z", NULL},
               {settings->sequences, "--sequences", NULL},
               {settings->walk.only_names, "--files", NULL},
               {request->file_lists.count > 0, "--files-from", NULL},
           }},
           NULL);
}

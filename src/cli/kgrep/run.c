#include "cli/kgrep/run.h"

#include "cli/finish.h"
#include "cli/kgrep/file_run.h"
#include "cli/kgrep/hints.h"
#include "cli/kgrep/indexing.h"
#include "cli/kgrep/patterns/pattern_checks.h"
#include "match/groups/replacement.h"
#include "match/planner.h"
#include "measure/comparison_search.h"
#include "output/report/report.h"
#include "search/multiline/multiline_search.h"
#include "search/records/record_search.h"

#include <stdio.h>

static struct search_outcome run_comparison(const struct settings *settings,
                                            const struct strategy_patterns *patterns,
                                            const char *obstacle) {
    if (obstacle) {
        diag("--compare cannot take these patterns: %s", obstacle);
        return (struct search_outcome){.had_error = true};
    }
    struct comparison *comparison = comparison_new(patterns, &settings->query.tuning);
    struct search_outcome outcome = search_files(
        settings,
        (struct file_run){comparison_searcher_new(comparison, settings->sampling,
                                                  settings->sequences ? &settings->motifs : NULL),
                          settings->format(&settings->style), .one_at_a_time = true});

    const struct comparison_result result = comparison_result(comparison);
    struct buffer table = {0};
    comparison_table_print(&result, settings->compare, &table);
    fwrite(table.data, 1, table.length, stdout);
    flush_output();
    buffer_free(&table);
    if (!result.agree) {
        diag("the algorithms disagree on the number of occurrences");
        outcome.had_error = true;
    }
    outcome.texts.selected = outcome.texts.matched = result.occurrences > 0;
    comparison_free(comparison);
    return outcome;
}

static struct output_format *new_format(const struct settings *settings) {
    /* The figures of --stats are for all the files, so then -q cannot exit early. */
    const bool reads_on = settings->format == quiet_format &&
                          (settings->stats != REPORT_NONE ||
                           settings->style.totals != TOTALS_NONE || settings->seeks_unmatched);
    return (reads_on ? silent_format : settings->format)(&settings->style);
}

/* As search_files, with the report that --stats asks for. The obstacle is NULL if the search is a
 * counted one. */
static struct search_outcome search_and_report(const struct settings *settings, struct file_run run,
                                               const char *engine, const char *obstacle) {
    run.one_at_a_time = !obstacle;
    if (settings->stats == REPORT_NONE) {
        return search_files(settings, run);
    }
    struct run_stats stats;
    stats_start(&stats, engine, obstacle, settings->stats != REPORT_TOTAL);
    stats.has_index = run.gate != NULL;
    stats.index_obstacle = run.index_obstacle;
    run.stats = &stats;
    const struct search_outcome outcome = search_files(settings, run);
    stats_finish(&stats, &outcome);
    stats_report_print(&stats, settings->stats);
    stats_free(&stats);
    return outcome;
}

static bool wants_counts(const struct settings *settings) {
    return settings->stats != REPORT_NONE || settings->compare != REPORT_NONE;
}

/* The obstacle to a counted search when nobody has asked for one. It is never shown. */
#define NOT_WANTED ""

static const char *obstacle_in_engine(const struct settings *settings,
                                      const struct strategy_patterns *patterns) {
    return settings->query.tuning.engine == ENGINE_AUTO && !is_one_string(patterns)
               ? "--engine=auto counts them only for one string"
               : NULL;
}

static struct search_outcome search_lines(const struct settings *settings,
                                          const struct matcher *matcher,
                                          const struct strategy_patterns *patterns,
                                          const char *obstacle) {
    const struct query *query = &settings->query;
    struct buffer error = {0};
    struct replacement *replacement =
        settings->replacement ? replacement_new(bytes_of(settings->replacement), query, &error)
                              : NULL;
    if (error.length > 0) {
        diag("%s", buffer_text(&error));
        buffer_free(&error);
        return (struct search_outcome){.had_error = true};
    }
    obstacle = obstacle ? obstacle : obstacle_in_engine(settings, patterns);
    struct counted_search *counted = obstacle ? NULL : counted_search_new(patterns, &query->tuning);
    struct output_format *format = new_format(settings);
    const struct line_search_setup setup = {
        .matcher = matcher,
        .query = query,
        .replacement = replacement,
        .options = settings->lines,
        .needs = format->needs,
        .sampling = settings->sampling,
        .explains_misses = !settings->unwrap.raw && !settings->unwrap.only_marks &&
                           !settings->no_messages && !settings->lines.invert,
        .measures = settings->stats != REPORT_NONE,
        .counted = counted,
        .patterns = patterns,
    };
    struct file_run run = {
        .searcher = (query->rules.multiline ? multiline_searcher_new : line_searcher_new)(&setup),
        .format = format};
    run.gate = index_gate_for(settings, &run.index_obstacle);
    const struct search_outcome outcome =
        search_and_report(settings, run, matcher->engine, obstacle);
    index_gate_free(run.gate);
    if (counted) {
        counted_search_free(counted);
    }
    replacement_free(replacement);
    return outcome;
}

/* --compare takes one fixed string as its bytes, whatever the locale and the engine. */
static const char *patterns_for_strategy(const struct settings *settings,
                                         struct strategy_patterns *patterns) {
    const struct query *query = &settings->query;
    if (settings->compare != REPORT_NONE && query->syntax == SYNTAX_FIXED &&
        query->pattern_count == 1 && query->patterns[0].length > 0 &&
        !folds_beyond_ascii(query, query->patterns[0])) {
        buffer_append(&patterns->string, query->patterns[0]);
        patterns->fold_case = query->ignore_case;
        return NULL;
    }
    return wants_counts(settings) ? strategy_patterns_from_query(patterns, query) : NOT_WANTED;
}

static struct search_outcome compile_and_search(const struct settings *settings,
                                                const struct pattern_list *patterns) {
    struct query query = settings->query;
    if (wants_counts(settings)) {
        /* A named strategy is built by the counted search, and need not be built twice. */
        query.tuning.kind = STRATEGY_HEURISTIC;
        query.tuning.order = 0;
    }
    struct buffer error = {0};
    struct matcher *matcher = matcher_compile(&query, &error);
    struct search_outcome outcome = {.had_error = true};
    if (matcher) {
        warn_of_misleading_patterns(settings);
        struct strategy_patterns spelt = {0};
        const char *obstacle = patterns_for_strategy(settings, &spelt);
        outcome = settings->compare != REPORT_NONE
                      ? run_comparison(settings, &spelt, obstacle)
                      : search_lines(settings, matcher, &spelt, obstacle);
        strategy_patterns_free(&spelt);
        matcher_free(matcher);
    } else {
        report_bad_pattern(patterns, &query, buffer_text(&error));
    }
    buffer_free(&error);
    return outcome;
}

static struct search_outcome search_records(const struct settings *settings,
                                            struct record_engines engines, const char *obstacle) {
    struct output_format *format = new_format(settings);
    const struct record_search_setup setup = {
        .engines = engines,
        .query = &settings->motifs,
        .paired = settings->paired,
        .invert = settings->lines.invert,
        .binary_action = settings->lines.binary_action,
        .max_count = settings->lines.max_count,
        .max_held = settings->lines.max_line,
        .needs = format->needs,
        .sampling = settings->sampling,
        .measures = settings->stats != REPORT_NONE,
    };
    return search_and_report(settings,
                             (struct file_run){record_searcher_new(&setup), .format = format},
                             engines.headers ? header_matcher_engine(engines.headers)
                                             : motif_matcher_engine(engines.motifs),
                             obstacle);
}

static struct search_outcome search_motifs(const struct settings *settings,
                                           const struct motif_matcher *matcher,
                                           const struct exact_motifs *motifs,
                                           const char *obstacle) {
    obstacle = obstacle                  ? obstacle
               : reads_in_step(settings) ? "a strategy reads one file at a time"
                                         : obstacle_in_engine(settings, &motifs->patterns);
    struct bare_search *bare = obstacle
                                   ? NULL
                                   : bare_search_new(motifs, settings->motifs.molecule,
                                                     &settings->query.tuning, settings->sampling);
    const struct search_outcome outcome = search_records(
        settings, (struct record_engines){.motifs = matcher, .bare = bare}, obstacle);
    if (bare) {
        bare_search_free(bare);
    }
    return outcome;
}

static struct search_outcome compile_and_search_motifs(const struct settings *settings) {
    struct buffer error = {0};
    struct motif_matcher *matcher = motif_matcher_new(&settings->motifs, &error);
    struct search_outcome outcome = {.had_error = true};
    if (matcher) {
        warn_of_misleading_patterns(settings);
        struct exact_motifs motifs = {0};
        const char *obstacle =
            wants_counts(settings) || settings->query.tuning.engine == ENGINE_STRATEGY
                ? exact_motifs_from_query(&motifs, &settings->motifs)
                : NOT_WANTED;
        outcome = settings->compare != REPORT_NONE
                      ? run_comparison(settings, &motifs.patterns, obstacle)
                      : search_motifs(settings, matcher, &motifs, obstacle);
        exact_motifs_free(&motifs);
        motif_matcher_free(matcher);
    } else {
        diag("%s", buffer_text(&error));
    }
    buffer_free(&error);
    return outcome;
}

static struct search_outcome compile_and_search_headers(const struct settings *settings,
                                                        const struct pattern_list *patterns) {
    struct buffer error = {0};
    struct header_matcher *matcher = header_matcher_new(&settings->query, &error);
    struct search_outcome outcome = {.had_error = true};
    if (matcher) {
        warn_of_misleading_patterns(settings);
        outcome = search_records(settings, (struct record_engines){.headers = matcher},
                                 "they are not counted in headers");
        header_matcher_free(matcher);
    } else {
        const struct query listed =
            query_for(&settings->query, (struct alternatives){patterns->items, patterns->count});
        report_bad_pattern(patterns, &listed, buffer_text(&error));
    }
    buffer_free(&error);
    return outcome;
}

/* GNU grep reads nothing, and so prints not even a count, when it can tell that no line will do. */
static bool needs_no_search(const struct settings *settings) {
    if (settings->query.as_ripgrep) {
        return settings->lines.max_count == 0 ||
               (settings->query.pattern_count == 0 && !settings->lines.invert);
    }
    if (settings->format == other_names_format || settings->json || settings->sequences ||
        settings->lines.passthru || wants_counts(settings)) {
        return false;
    }
    const struct query *query = &settings->query;
    const bool invert = settings->lines.invert;
    bool only_empty = query->extent == EXTENT_ANY && !has_conditions(query);
    for (size_t i = 0; only_empty && i < query->pattern_count; i++) {
        only_empty = query->patterns[i].length == 0;
    }
    return settings->lines.max_count == 0 ||
           (query->pattern_count == 0 ? !invert : invert && only_empty);
}

enum exit_status run_search(const struct settings *settings, const struct pattern_list *patterns) {
    if (!settings->unwrap.raw && !settings->no_messages) {
        warn_of_invalid_patterns(patterns);
    }
    hint_at_stray_blanks(patterns, settings->headers);
    if (needs_no_search(settings)) {
        return STATUS_NO_MATCH;
    }
    const struct search_outcome outcome =
        settings->headers     ? compile_and_search_headers(settings, patterns)
        : settings->sequences ? compile_and_search_motifs(settings)
                              : compile_and_search(settings, patterns);
    hint_after_search(settings, &outcome);
    const struct text_tally *texts = &outcome.texts;
    if (settings->needs_a_file && !outcome.had_error && texts->searched + texts->binary == 0) {
        if (!settings->no_messages) {
            diag("No files were searched: all were filtered out. Try --debug, or -uuu.");
        }
        return STATUS_TROUBLE;
    }
    const bool found = settings->seeks_unmatched ? texts->searched + texts->binary > texts->selected
                                                 : texts->selected > 0;
    if (outcome.had_error && !(found && settings->format == quiet_format)) {
        return STATUS_TROUBLE;
    }
    return found ? STATUS_SUCCESS : STATUS_NO_MATCH;
}

#include "search/lines/line_stages.h"

#include "base/alloc.h"
#include "match/counted/listed_finder.h"

#include <inttypes.h>

static void *new_thread(const struct searcher *base) {
    const struct line_rules *rules = (const struct line_rules *)base;
    const struct line_search_setup *setup = &rules->setup;
    struct line_thread *thread = xcalloc(1, sizeof *thread);
    if (rules->advisor.other_form) {
        thread->lines.other_form = normal_form_check_new(rules->advisor.other_form);
    }
    thread->lines.finder = finder_new(setup->matcher);
    thread->lines.replacer = setup->replacement ? replacer_new(setup->replacement) : NULL;
    if (setup->counted) {
        thread->lines.listed = listed_finder_new(setup->query, setup->patterns);
        thread->counted = counted_thread_new(setup->counted);
    }
    return thread;
}

static void free_thread(void *state) {
    struct line_thread *thread = state;
    finder_free(thread->lines.finder);
    replacer_free(thread->lines.replacer);
    if (thread->counted) {
        finder_free(thread->lines.listed);
        counted_thread_free(thread->counted);
    }
    if (thread->lines.other_form) {
        normal_form_check_free(thread->lines.other_form);
    }
    match_list_free(&thread->lines.scratch);
    free(thread);
}

void line_rules_init(struct line_rules *rules, const struct line_search_setup *setup) {
    *rules = (struct line_rules){.base = {.new_state = new_thread, .free_state = free_thread},
                                 .setup = *setup};
    advisor_init(&rules->advisor, setup->query, setup->explains_misses);
    const struct line_options *options = &setup->options;
    const struct sink_needs *needs = &setup->needs;
    const uint8_t eol = setup->query->rules.eol;
    const bool prints = needs->detail == DETAIL_LINES;
    const bool streams_matches = prints ? needs->only_matches && options->before_context == 0 &&
                                              options->after_context == 0 && !options->passthru
                                        : needs->matches != MATCHES_NONE;
    const bool counts_occurrences = setup->measures && !setup->counted;
    const bool utf8 = setup->query->rules.utf8;
    const uint64_t enough =
        needs->detail == DETAIL_ANY && options->max_count > 0 ? 1 : options->max_count;

    rules->selection = (struct selection_rules){
        .eol = eol,
        .invert = options->invert,
        .lists_runs = prints || counts_occurrences || needs->matches != MATCHES_NONE ||
                      enough != UINT64_MAX || options->stops_at_gap,
        .numbers_lines = needs->line_numbers,
        .enough = enough,
        .stops_at_gap = options->stops_at_gap,
        .omits_final_empty = setup->query->as_ripgrep,
        .matches = {needs->matches, needs->empty_matches, options->overlap, utf8,
                    (setup->replacement || setup->query->as_ripgrep) && setup->query->rules.crlf},
        /* Fixed strings are counted as the paper counts them, overlaps included. */
        .occurrences = {.wanted = counts_occurrences ? MATCHES_ALL : MATCHES_NONE,
                        .overlap = options->overlap || setup->query->syntax == SYNTAX_FIXED,
                        .utf8 = utf8},
        .kernels = vector_best(),
    };
    rules->context = (struct context_rules){
        .selection = &rules->selection,
        .before = options->before_context,
        .after = options->passthru ? UINT64_MAX : options->after_context,
        .streams_matches = streams_matches,
        .selects_trailing = options->selects_trailing && !options->passthru,
    };
    rules->heeds_nuls = options->binary_action != BINARY_AS_TEXT && eol != '\0';
}

static enum nul_rule nul_rule_for(const struct line_search_setup *setup, const struct text *text) {
    const enum nul_rule rule = setup->options.nul_rule;
    return rule == NULS_AS_GREP ? rule
           : setup->query->rules.multiline ||
                   (rule == NULS_BY_LINE && text->file && text->origin == ORIGIN_FILE)
               ? NULS_BY_LINE
               : NULS_BY_READ;
}

static void turn_binary(struct line_stages *stages, struct early_nul nul) {
    stages->result.binary_offset = nul.offset;
    stages->text_end = nul.text_end;
    stages->limits.text_end = stages->rules->setup.needs.takes_binary ? UINT64_MAX : nul.text_end;
}

bool line_stages_begin(struct line_stages *stages, struct line_rules *rules, struct worker *worker,
                       const struct text *text) {
    const struct line_options *options = &rules->setup.options;
    const bool prints_lines = rules->setup.needs.detail == DETAIL_LINES;
    *stages = (struct line_stages){
        .rules = rules,
        .text = text,
        .output = &worker->output,
        .skips_binary = skips_if_binary(text, options->binary_action),
        .nul_rule = nul_rule_for(&rules->setup, text),
        .text_end = UINT64_MAX,
        .errors = {&worker->output, text->name, options->max_line},
        .limits = {&rules->selection, prints_lines ? &stages->context : NULL, worker->sink,
                   &stages->errors, UINT64_MAX, .done = rules->selection.enough == 0},
        .context = {&rules->context, worker->sink, &stages->errors, .passed_end = UINT64_MAX,
                    .first_nul = NOT_BINARY, .trailing_left = options->passthru ? UINT64_MAX : 0},
        .result.binary_offset = NOT_BINARY,
    };
    const struct text_info info = text_info_of(text);
    worker->sink->text_begin(worker->sink, &info);
    if (rules->heeds_nuls) {
        turn_binary(stages, find_early_nul(text, stages->nul_rule));
    }
    stages->head_text_end = stages->text_end;
    stages->result.cut_at_nul = stages->skips_binary && stages->text_end == 0;
    return !stages->result.cut_at_nul;
}

static void join(void *context, struct worker *worker) {
    const struct line_stages *stages = context;
    struct line_thread *thread = worker->state;
    thread->lines.first_offset = stages->text->skipped;
    if (!stages->forecast.model) {
        return;
    }
    const struct forecast share = {stages->forecast.model,
                                   stages->forecast.bytes / thread_pool_size(worker->pool)};
    finder_adapt(thread->lines.finder, &share);
    /* This tuning serves small files too, until they add up to a large one. */
    thread->pace.due = thread->pace.seen + (share.bytes > LARGE_TEXT ? LARGE_TEXT : 0);
}

void line_stages_run(struct line_stages *stages, struct worker *worker, struct stages calls) {
    const struct line_rules *rules = stages->rules;
    if (!rules->setup.counted) {
        stages->forecast = forecast_text(&rules->setup.sampling, stages->text, &stages->sampled);
    }
    calls.join = join;
    calls.context = stages;
    /* A helper left waiting on a pipe would hold up a search that is meant to stop early. */
    const bool may_stop = rules->selection.enough != UINT64_MAX ||
                          rules->setup.options.max_count != UINT64_MAX ||
                          rules->selection.stops_at_gap;
    pipeline_run(worker, stages->text, &calls, !stages->text->live || !may_stop);
}

/* Tunes the finder to a block of a text that has no forecast, when that is due. */
static void adapt_if_due(struct line_thread *thread, const struct sampling *sampling,
                         struct bytes block) {
    const uint64_t expected = planning_pace_advance(&thread->pace, block.length);
    if (expected > 0) {
        struct model sampled;
        const struct forecast forecast = forecast_from_head(sampling, block, expected, &sampled);
        finder_adapt(thread->lines.finder, &forecast);
    }
}

void line_stages_inspect(const struct line_stages *stages, struct line_thread *thread,
                         struct line_block *block) {
    struct block *base = &block->base;
    if (stages->skips_binary && stages->nul_rule != NULS_BY_LINE) {
        base->length = min_size(base->length, block->first_nul);
        base->length =
            base->length < stages->head_text_end ? base->length : (size_t)stages->head_text_end;
    }
    block->encoding =
        !advisor_heeds_encodings(&stages->rules->advisor)
            ? TEXT_ASCII
            : encoding_of_piece(line_block_text(block), base->offset == 0, base->last);
    if (!stages->forecast.model) {
        adapt_if_due(thread, &stages->rules->setup.sampling, line_block_text(block));
    }
}

void line_stages_note(struct line_stages *stages, const struct line_block *block) {
    stages->result.bytes += block->base.length;
    stages->error = block->base.error;
    stages->encoding = encoding_of_both(stages->encoding, block->encoding);
    if (block->first_nul == NO_NUL) {
        return;
    }
    const uint64_t offset = stages->text->skipped + block->base.offset + block->first_nul;
    if (stages->nul_rule == NULS_BY_LINE) {
        context_seek_nuls(&stages->context,
                          stages->skips_binary || !stages->rules->setup.needs.takes_binary);
        return;
    }
    stages->result.cut_at_nul = stages->skips_binary;
    if (stages->result.binary_offset == NOT_BINARY &&
        !(stages->skips_binary && stages->nul_rule == NULS_AS_GREP)) {
        turn_binary(stages, (struct early_nul){offset, offset});
    }
}

/* The figures of --stats are for the whole text, wherever the output ends. */
bool line_stages_go_on(const struct line_stages *stages) {
    return !stages->result.cut_at_nul && (!stages->limits.done || stages->rules->setup.measures);
}

static void report_on_text(struct line_stages *stages, struct line_thread *thread) {
    if (stages->error) {
        file_output_report(stages->output, MESSAGE_ERROR, stages->text->name, "%s",
                           strerror(stages->error));
    }
    if (stages->result.cut_at_nul && !stages->limits.done && stages->nul_rule == NULS_AS_GREP) {
        file_output_report(stages->output, MESSAGE_NOTE, stages->text->name,
                           "warning: binary data at byte %" PRIu64 "; %s",
                           stages->text->skipped + stages->result.bytes,
                           stages->rules->setup.options.binary_action == BINARY_IF_NAMED
                               ? "the rest is skipped, unless the file is named or -a is given"
                               : "-I skips the rest");
    }
    const struct findings findings = {
        .selected = stages->limits.selected > 0,
        .stopped_early = stages->limits.done,
        .binary = stages->result.binary_offset != NOT_BINARY || stages->result.cut_at_nul,
        .encoding = stages->encoding,
        .missed_other_form = stages->missed_other_form,
    };
    advise(&stages->rules->advisor, stages->text, &findings, thread->lines.finder, stages->output);
}

/* What ripgrep says of a text depends on how far it has read, which is no further than it must. */
static void settle_as_ripgrep(struct line_stages *stages) {
    struct text_result *result = &stages->result;
    const struct line_limits *limits = &stages->limits;
    const uint64_t passed_end = stages->context.passed_end;
    if (stages->context.first_nul != NOT_BINARY && result->binary_offset == NOT_BINARY) {
        result->binary_offset = stages->context.first_nul;
        result->cut_at_nul = stages->skips_binary;
    }
    if (limits->done) {
        const uint64_t end = passed_end != UINT64_MAX && passed_end > limits->selected_end
                                 ? passed_end
                                 : limits->selected_end;
        result->bytes = result->bytes < end ? result->bytes : end;
    }
    if (stages->nul_rule == NULS_BY_LINE) {
        result->bytes =
            result->bytes < result->binary_offset ? result->bytes : result->binary_offset;
    } else if (limits->done && result->bytes <= stages->text_end) {
        result->binary_offset = NOT_BINARY;
        result->cut_at_nul = false;
    }
}

struct text_outcome line_stages_end(struct line_stages *stages, struct worker *worker,
                                    bool skipped) {
    const struct line_options *options = &stages->rules->setup.options;
    const struct line_limits *limits = &stages->limits;
    if (!skipped) {
        report_on_text(stages, worker->state);
    }
    context_free(&stages->context);
    stages->result.selected = limits->selected + stages->context.late_lines;
    stages->result.matches =
        options->invert ? limits->selected : limits->matches + stages->context.late_matches;
    if (stages->nul_rule != NULS_AS_GREP) {
        settle_as_ripgrep(stages);
    }
    worker->sink->text_end(worker->sink, &stages->result);
    /* ripgrep forgets what it has only counted in a text that turns out binary. */
    const bool is_void =
        stages->result.cut_at_nul && stages->nul_rule != NULS_AS_GREP && !limits->context;
    return (struct text_outcome){
        .selected = is_void ? 0 : limits->selected,
        .stopped_at = limits->selected == options->max_count ? limits->selected_end : NOT_STOPPED,
        .matched = limits->matched,
        .skipped = skipped,
        .bytes = stages->result.bytes,
    };
}

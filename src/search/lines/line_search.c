/* Threads: struct line_searcher is fixed but for `advisor` and `counted`, which have their own
 * rules. A struct line_thread belongs to its thread. While a pipeline runs, `prepare` only reads a
 * struct line_search, and the thread that is delivering owns the rest of it. */
#include "search/lines/line_search.h"

#include "base/alloc.h"
#include "match/counted/listed_finder.h"
#include "search/counted_text.h"
#include "search/lines/advice/advisor.h"
#include "search/lines/line_joiner.h"
#include "search/schedule/pipeline.h"

#include <inttypes.h>

/* A NUL this early makes the whole text binary, as it does for GNU grep. */
#define BINARY_HEAD SHORTEST_HEAD

struct line_searcher {
    struct searcher base;
    struct line_search_setup setup;
    struct selection_rules selection;
    struct joining_rules joining;
    struct context_rules context;
    bool heeds_nuls;
    struct advisor advisor;
    struct counted_text counted;
};

struct line_thread {
    struct line_finder lines;
    struct planning_pace pace;
    struct counted_thread *counted; /* or NULL */
};

struct line_search {
    struct line_searcher *searcher;
    const struct text *text;
    struct file_output *output;
    bool skips_binary;
    struct model sampled;
    struct forecast forecast; /* has no model unless the text is worth one of its own */

    struct line_errors errors;
    struct line_joiner joiner;
    struct line_limits limits;
    struct context context;
    struct line_block late_block; /* for one that could not be searched before its turn */

    struct text_result result;
    int error;
    enum text_encoding encoding;
    bool cut_at_nul;
};

static void join(void *context, struct worker *worker) {
    const struct line_search *search = context;
    struct line_thread *thread = worker->state;
    thread->lines.first_offset = search->text->skipped;
    if (!search->forecast.model) {
        return;
    }
    const struct forecast share = {search->forecast.model,
                                   search->forecast.bytes / thread_pool_size(worker->pool)};
    finder_adapt(thread->lines.finder, &share);
    /* This tuning serves small files too, until they add up to a large one. */
    thread->pace.due = thread->pace.seen + (share.bytes > LARGE_TEXT ? LARGE_TEXT : 0);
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

static void prepare(void *context, struct worker *worker, struct block *base) {
    const struct line_search *search = context;
    const struct line_searcher *searcher = search->searcher;
    struct line_thread *thread = worker->state;
    struct line_block *block = (struct line_block *)base;

    block->first_nul = NO_NUL;
    if (searcher->heeds_nuls) {
        line_block_break_at_nuls(block, searcher->selection.eol);
    }
    if (search->skips_binary) {
        base->length = min_size(base->length, block->first_nul);
    }
    block->encoding =
        !advisor_heeds_encodings(&searcher->advisor)
            ? TEXT_ASCII
            : encoding_of_piece(line_block_text(block), base->offset == 0, base->last);
    if (!search->forecast.model) {
        adapt_if_due(thread, &searcher->setup.sampling, line_block_text(block));
    }
    block->is_selected =
        !thread->counted ||
        counted_text_prepare(&searcher->counted, thread->counted, line_block_text(block),
                             base->offset, &block->counted);
    if (block->is_selected) {
        thread->lines.occurrences = &block->counted.found;
        line_block_select(block, &searcher->selection, &thread->lines);
    }
}

/* Takes the counted search through the block, and returns the block with its lines selected. */
static const struct line_block *count_block(struct line_search *search, struct line_finder *finder,
                                            const struct line_block *block) {
    struct counted_text *counted = &search->searcher->counted;
    const uint64_t oldest_line =
        search->joiner.line_offset - history_text(&search->context.history).length;
    const uint64_t oldest_needed =
        oldest_line + (search->context.history.lines > 0 ? 0 : search->joiner.dropped);
    occurrences_drop_before(&counted->found, oldest_needed - finder->first_offset);
    counted_text_deliver(counted, line_block_text(block),
                         block->is_selected ? &block->counted : NULL);
    if (block->base.last) {
        counted_text_end(counted);
    }
    finder->occurrences = &counted->found;
    if (block->is_selected) {
        return block;
    }
    search->late_block.base = block->base;
    line_block_select(&search->late_block, &search->searcher->selection, finder);
    return &search->late_block;
}

static void note_nul(struct line_search *search, uint64_t offset) {
    if (search->skips_binary) {
        search->cut_at_nul = true;
    } else if (search->result.binary_offset == NOT_BINARY) {
        search->limits.text_end = search->result.binary_offset = search->text->skipped + offset;
    }
}

static bool deliver(void *context, struct worker *worker, const struct block *base) {
    struct line_search *search = context;
    const struct line_search_setup *setup = &search->searcher->setup;
    struct line_thread *thread = worker->state;
    const struct line_block *block = (const struct line_block *)base;

    search->result.bytes += base->length;
    search->error = base->error;
    search->encoding = encoding_of_both(search->encoding, block->encoding);
    if (block->first_nul != NO_NUL) {
        note_nul(search, base->offset + block->first_nul);
    }
    if (thread->counted) {
        block = count_block(search, &thread->lines, block);
    }
    line_joiner_add(&search->joiner, &thread->lines, block);
    if (base->last && !search->cut_at_nul) {
        line_joiner_end(&search->joiner, &thread->lines);
    }
    /* The figures of --stats are for the whole text, wherever the output ends. */
    return !search->cut_at_nul && (!search->limits.done || setup->measures);
}

static void read_through(struct line_search *search, struct worker *worker,
                         struct text_outcome *outcome) {
    struct line_searcher *searcher = search->searcher;
    const struct text *text = search->text;
    if (searcher->setup.counted) {
        counted_text_begin(&searcher->counted, text);
    } else {
        search->forecast = forecast_text(&searcher->setup.sampling, text, &search->sampled);
    }

    /* A helper left waiting on a pipe would hold up a search that is meant to stop early. */
    const bool may_share = !text->live || searcher->selection.enough == UINT64_MAX;
    const struct stages stages = {join, prepare, deliver, search};
    pipeline_run(worker, text, &stages, may_share);

    outcome->occurrences = search->joiner.occurrences;
    if (searcher->setup.counted) {
        outcome->work = counted_text_end(&searcher->counted);
        outcome->occurrences = searcher->counted.found.total;
    }
}

/* Makes the whole text binary if its head has a NUL, and returns whether it has. */
static bool find_early_nul(struct line_search *search) {
    const struct text *text = search->text;
    const uint8_t *nul = search->searcher->heeds_nuls
                             ? memchr(text->head, '\0', min_size(text->head_length, BINARY_HEAD))
                             : NULL;
    if (nul) {
        search->result.binary_offset = text->skipped + (size_t)(nul - text->head);
        search->limits.text_end = 0;
    }
    return nul != NULL;
}

static void report_on_text(struct line_search *search, struct line_thread *thread) {
    if (search->error) {
        file_output_report(search->output, MESSAGE_ERROR, search->text->name, "%s",
                           strerror(search->error));
    }
    if (search->cut_at_nul && !search->limits.done) {
        file_output_report(search->output, MESSAGE_NOTE, search->text->name,
                           "warning: binary data at byte %" PRIu64 "; %s",
                           search->text->skipped + search->result.bytes,
                           search->searcher->setup.options.binary_action == BINARY_IF_NAMED
                               ? "the rest is skipped, unless the file is named or -a is given"
                               : "-I skips the rest");
    }
    const struct findings findings = {
        .selected = search->limits.selected > 0,
        .stopped_early = search->limits.done,
        .binary = search->result.binary_offset != NOT_BINARY || search->cut_at_nul,
        .encoding = search->encoding,
        .missed_other_form = search->joiner.missed_other_form,
    };
    advise(&search->searcher->advisor, search->text, &findings, thread->lines.finder,
           search->output);
}

static void connect_stages(struct line_search *search, struct sink *sink) {
    const struct line_searcher *searcher = search->searcher;
    const bool prints_lines = searcher->setup.needs.detail == DETAIL_LINES;
    search->errors =
        (struct line_errors){search->output, search->text->name, searcher->setup.options.max_line};
    search->context =
        (struct context){&searcher->context, sink, &search->errors, .passed_end = UINT64_MAX};
    search->limits = (struct line_limits){
        &searcher->selection, prints_lines ? &search->context : NULL, sink, &search->errors,
        UINT64_MAX,           .done = searcher->selection.enough == 0};
    search->joiner = (struct line_joiner){.rules = &searcher->joining,
                                          .limits = &search->limits,
                                          .line_offset = search->text->skipped};
}

static struct text_outcome search_lines(struct searcher *base, struct worker *worker,
                                        const struct text *text) {
    struct line_searcher *searcher = (struct line_searcher *)base;
    const struct line_options *options = &searcher->setup.options;
    struct line_search search = {.searcher = searcher,
                                 .text = text,
                                 .output = &worker->output,
                                 .skips_binary = skips_if_binary(text, options->binary_action),
                                 .result.binary_offset = NOT_BINARY};
    const struct text_info info = text_info_of(text);
    worker->sink->text_begin(worker->sink, &info);
    connect_stages(&search, worker->sink);

    struct text_outcome outcome = {.stopped_at = NOT_STOPPED,
                                   .skipped = find_early_nul(&search) && search.skips_binary};
    if (!outcome.skipped) {
        read_through(&search, worker, &outcome);
        report_on_text(&search, worker->state);
    }
    line_joiner_free(&search.joiner);
    selection_free(&search.late_block.selection);
    context_free(&search.context);

    const uint64_t selected = search.result.selected = search.limits.selected;
    search.result.matches = options->invert ? selected : search.limits.matches;
    worker->sink->text_end(worker->sink, &search.result);
    outcome.selected = selected;
    outcome.matched = search.limits.matched;
    outcome.bytes = search.result.bytes;
    if (selected == options->max_count) {
        outcome.stopped_at = search.limits.selected_end;
    }
    return outcome;
}

static void *new_thread(const struct searcher *base) {
    const struct line_searcher *searcher = (const struct line_searcher *)base;
    const struct line_search_setup *setup = &searcher->setup;
    struct line_thread *thread = xcalloc(1, sizeof *thread);
    if (searcher->advisor.other_form) {
        thread->lines.other_form = normal_form_check_new(searcher->advisor.other_form);
    }
    thread->lines.finder = finder_new(setup->matcher);
    if (setup->counted) {
        thread->lines.listed = listed_finder_new(setup->query, setup->patterns);
        thread->counted = counted_thread_new(setup->counted);
    }
    return thread;
}

static void free_thread(void *state) {
    struct line_thread *thread = state;
    finder_free(thread->lines.finder);
    if (thread->counted) {
        finder_free(thread->lines.listed);
        counted_thread_free(thread->counted);
    }
    if (thread->lines.other_form) {
        normal_form_check_free(thread->lines.other_form);
    }
    free(thread->lines.scratch.spans);
    free(thread);
}

static void destroy(struct searcher *base) {
    struct line_searcher *searcher = (struct line_searcher *)base;
    advisor_free(&searcher->advisor);
    counted_text_free(&searcher->counted);
    free(searcher);
}

static void derive_rules(struct line_searcher *searcher) {
    const struct line_search_setup *setup = &searcher->setup;
    const struct line_options *options = &setup->options;
    const struct sink_needs *needs = &setup->needs;
    const uint8_t eol = setup->query->rules.eol;
    const bool prints = needs->detail == DETAIL_LINES;
    const bool streams_matches =
        prints ? needs->only_matches && options->before_context == 0 && options->after_context == 0
               : needs->matches != MATCHES_NONE;
    const bool counts_occurrences = setup->measures && !setup->counted;
    const bool utf8 = setup->query->rules.utf8;
    const uint64_t enough =
        needs->detail == DETAIL_ANY && options->max_count > 0 ? 1 : options->max_count;

    searcher->selection = (struct selection_rules){
        .eol = eol,
        .invert = options->invert,
        .lists_runs =
            prints || counts_occurrences || needs->matches != MATCHES_NONE || enough != UINT64_MAX,
        .numbers_lines = needs->line_numbers,
        .enough = enough,
        .matches = {needs->matches, needs->empty_matches, options->overlap, utf8},
        /* Fixed strings are counted as the paper counts them, overlaps included. */
        .occurrences = {.wanted = counts_occurrences ? MATCHES_ALL : MATCHES_NONE,
                        .overlap = options->overlap || setup->query->syntax == SYNTAX_FIXED,
                        .utf8 = utf8},
        .kernels = vector_best(),
    };
    searcher->joining = (struct joining_rules){
        .selection = &searcher->selection,
        .longest_match = setup->matcher->longest_match,
        .max_line = options->max_line,
        .needs_whole_lines = prints && !streams_matches,
        .streams_matches = streams_matches,
        .ends_at_match = needs->detail == DETAIL_ANY && !options->invert && !setup->measures,
    };
    searcher->context = (struct context_rules){
        .selection = &searcher->selection,
        .before = options->before_context,
        .after = options->after_context,
        .streams_matches = streams_matches,
    };
    searcher->heeds_nuls = options->binary_action != BINARY_AS_TEXT && eol != '\0';
}

struct searcher *line_searcher_new(const struct line_search_setup *setup) {
    struct line_searcher *searcher = xcalloc(1, sizeof *searcher);
    searcher->base =
        (struct searcher){new_thread, free_thread, search_lines, destroy, line_block_kind};
    searcher->setup = *setup;
    searcher->counted.search = setup->counted;
    searcher->counted.sampling = setup->sampling;
    advisor_init(&searcher->advisor, setup->query, setup->explains_misses);
    derive_rules(searcher);
    return &searcher->base;
}

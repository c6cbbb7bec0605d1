/* Threads: struct record_searcher is fixed, but for its flag. Each thread has record_finders of its
 * own as its state. While a pipeline runs, the thread that is delivering owns the selector and what
 * changes in the readers. A block belongs to the thread that holds it. */
#include "search/records/record_search.h"

#include "base/diag.h"
#include "search/lines/binary_data.h"
#include "search/schedule/pipeline.h"

struct record_searcher {
    struct searcher base;
    struct record_search_setup setup;
    struct record_rules rules;
    atomic_bool may_hint_at_pairs;
};

struct record_search {
    const struct record_searcher *searcher;
    struct model sampled;
    struct forecast forecast; /* has no model unless the text is worth one of its own */
    struct record_selector selector;
    struct record_reader readers[MOST_INPUTS];
    atomic_size_t backlogs[MOST_INPUTS];
    size_t input_count;
};

static void join(void *context, struct worker *worker) {
    const struct record_search *search = context;
    const struct record_finders *finders = worker->state;
    if (search->forecast.model) {
        motif_finder_adapt(finders->motifs, search->forecast.model);
    }
}

static void prepare(void *context, struct worker *worker, struct block *block) {
    const struct record_search *search = context;
    record_reader_prepare(&search->readers[block->input], worker->state,
                          (struct record_block *)block);
}

static bool is_ahead(const struct record_search *search, size_t input) {
    const struct mates *mates = &search->selector.mates;
    return search->input_count > 1 && mates->count > 0 && mates->place == input;
}

/* An input can change nothing once it has ended, or is ahead of one that has. So the search goes as
 * far as it would if the two were read a record at a time. */
static bool is_needed(const struct record_search *search, size_t input) {
    return !search->readers[input].has_ended &&
           !(is_ahead(search, input) && search->readers[!input].has_ended);
}

static bool deliver(void *context, struct worker *worker, const struct block *block) {
    struct record_search *search = context;
    record_reader_deliver(&search->readers[block->input], worker->state,
                          (const struct record_block *)block);
    bool needs_more = false;
    for (size_t i = 0; i < search->input_count; i++) {
        needs_more |= is_needed(search, i);
        search->backlogs[i] = !is_needed(search, i) ? SIZE_MAX
                              : is_ahead(search, i) ? search->selector.mates.memory
                                                    : 0;
    }
    return needs_more && (!search->selector.done || search->searcher->rules.measures);
}

static size_t backlog(void *context, size_t input) {
    return ((struct record_search *)context)->backlogs[input];
}

static void report_faults(const struct record_search *search) {
    const struct record_selector *selector = &search->selector;
    bool had_error = false;
    for (size_t i = 0; i < search->input_count; i++) {
        had_error |=
            record_reader_report(&search->readers[i], !selector->done && !is_ahead(search, i));
    }
    if (!had_error && !selector->done && mates_first(&selector->mates)) {
        const bool has_two = search->input_count > 1;
        const struct record_collector *ended =
            &search->readers[has_two && is_ahead(search, 0)].collector;
        record_selector_report_single(selector, ended->text_name,
                                      has_two && ended->closed_records > 0 ? &ended->last_name
                                                                           : NULL);
    }
}

static void start_search(struct record_search *search, struct worker *worker,
                         const struct text *text) {
    const struct record_searcher *searcher = search->searcher;
    const struct record_engines *engines = &searcher->setup.engines;
    search->selector = (struct record_selector){&searcher->rules, worker->sink, &worker->output,
                                                !text->mate, .done = searcher->rules.enough == 0};
    search->input_count = text->mate ? 2 : 1;
    record_reader_init(&search->readers[0], engines, text, &search->selector,
                       text->mate ? FIRST_MATES : ALTERNATING_MATES);
    if (text->mate) {
        record_reader_init(&search->readers[1], engines, text->mate, &search->selector,
                           SECOND_MATES);
    }
    if (engines->motifs) {
        search->forecast = forecast_text(&searcher->setup.sampling, text, &search->sampled);
    }
    if (engines->bare) {
        bare_search_begin(engines->bare, text);
    }
}

/* Frees the search. */
static struct text_outcome end_search(struct record_search *search) {
    const struct record_search_setup *setup = &search->searcher->setup;
    struct record_selector *selector = &search->selector;
    const bool stopped = selector->selected == setup->max_count && selector->selected_end > 0;
    struct text_outcome outcome = {.selected = selector->selected,
                                   .stopped_at = stopped ? selector->selected_end : NOT_STOPPED};
    for (size_t i = 0; i < search->input_count; i++) {
        struct record_reader *reader = &search->readers[i];
        outcome.matched |= reader->collector.has_matched;
        outcome.bytes += reader->bytes;
        outcome.occurrences += reader->collector.sites_seen;
        record_reader_free(reader);
    }
    record_selector_free(selector);
    return outcome;
}

static bool is_skipped(const struct text *text, enum binary_action action) {
    return text && skips_if_binary(text, action) && has_binary_head(text);
}

static void begin_text(struct sink *sink, const struct text *text) {
    const struct text_info info = text_info_of(text);
    sink->text_begin(sink, &info);
}

static struct text_outcome search_records(struct searcher *base, struct worker *worker,
                                          const struct text *text) {
    struct record_searcher *searcher = (struct record_searcher *)base;
    const struct record_search_setup *setup = &searcher->setup;
    struct record_search search = {.searcher = searcher};
    start_search(&search, worker, text);
    begin_text(worker->sink, text);

    /* A helper left waiting on a pipe would hold up a search that is meant to stop early. */
    const bool may_share = !is_live(text) || searcher->rules.enough == UINT64_MAX;
    const bool skipped =
        is_skipped(text, setup->binary_action) || is_skipped(text->mate, setup->binary_action);
    if (!skipped) {
        pipeline_run(worker, text, &(struct stages){join, prepare, deliver, &search, backlog},
                     may_share);
    }
    report_faults(&search);
    if (searcher->may_hint_at_pairs &&
        looks_interleaved((struct bytes){text->head, text->head_length}) &&
        file_output_claim(&worker->output, &searcher->may_hint_at_pairs)) {
        hint("these records look like interleaved pairs; to keep mates together, add --paired");
    }

    const uint64_t sites = search.selector.sites_selected;
    struct text_outcome outcome = end_search(&search);
    const struct text_result result = {outcome.selected, sites, outcome.bytes, NOT_BINARY, false};
    outcome.skipped = skipped;
    if (setup->engines.bare) {
        outcome.work = bare_search_end(setup->engines.bare, &outcome.bytes);
    }
    worker->sink->text_end(worker->sink, &result);
    /* -l and -L name both files of a pair. */
    if (text->mate && setup->needs.detail == DETAIL_ANY) {
        begin_text(worker->sink, text->mate);
        worker->sink->text_end(worker->sink, &result);
    }
    return outcome;
}

static void *new_finders(const struct searcher *base) {
    const struct record_searcher *searcher = (const struct record_searcher *)base;
    const struct record_engines *engines = &searcher->setup.engines;
    struct record_finders *finders = xmalloc(1, sizeof *finders);
    *finders = (struct record_finders){
        engines->headers
            ? header_finder_new(engines->headers, &searcher->rules, &searcher->setup.sampling)
            : NULL,
        engines->motifs ? motif_finder_new(engines->motifs) : NULL,
        engines->bare ? bare_search_thread_new(engines->bare) : NULL};
    return finders;
}

static void free_finders(void *state) {
    struct record_finders *finders = state;
    if (finders->headers) {
        header_finder_free(finders->headers);
    } else {
        motif_finder_free(finders->motifs);
    }
    if (finders->bare) {
        counted_thread_free(finders->bare);
    }
    free(finders);
}

static void destroy(struct searcher *searcher) {
    free(searcher);
}

struct searcher *record_searcher_new(const struct record_search_setup *setup) {
    const struct sink_needs needs = setup->needs;
    const bool one_will_do = needs.detail == DETAIL_ANY && setup->max_count > 0;
    const struct motif_matcher *motifs = setup->engines.motifs;
    struct record_searcher *searcher = xmalloc(1, sizeof *searcher);
    *searcher = (struct record_searcher){
        .base = {.new_state = new_finders,
                 .free_state = free_finders,
                 .search = search_records,
                 .destroy = destroy,
                 .blocks = {sizeof(struct record_block), record_block_release}},
        .setup = *setup,
        .rules = {.query = setup->query,
                  .needs = needs,
                  .reach = motifs ? motif_matcher_reach(motifs) : 0,
                  .by_header = !motifs,
                  .paired = setup->paired,
                  .invert = setup->invert,
                  .measures = setup->measures,
                  .lists_sites =
                      setup->measures || (needs.matches != MATCHES_NONE && !setup->invert),
                  .enough = one_will_do ? 1 : setup->max_count,
                  .max_held = setup->max_held},
        .may_hint_at_pairs = !setup->paired && hints_are_shown(),
    };
    return &searcher->base;
}

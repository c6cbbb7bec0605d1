/* Threads: struct record_searcher is fixed. Each thread has a record_thread of its own as its
 * state. While a pipeline runs, the first group of fields in struct record_search is only read, and
 * the thread that is delivering owns the second. A block belongs to the thread that holds it. */
#include "search/records/record_search.h"

#include "search/records/content_check.h"
#include "search/records/parser_guess.h"
#include "search/records/site_joiner.h"
#include "search/schedule/pipeline.h"

#include <assert.h>
#include <inttypes.h>
#include <stdlib.h>

struct record_searcher {
    struct searcher base;
    struct record_search_setup setup;
    struct record_rules record_rules;
    struct site_rules site_rules;
    const struct vector_kernels *kernels;
};

struct record_block {
    struct block base;
    struct span guessed; /* the part that was read from a guess; it may be empty */
    struct record_parser guess;
    struct record_parser ahead; /* after that part */
    struct section section;
    struct early_sites early;
    struct bare_block bare; /* in place of those, with a bare search */
};

struct record_thread {
    struct motif_finder *finder;
    struct counted_thread *counted; /* or NULL */
};

static struct motif_finder *finder_of(const struct worker *worker) {
    return ((const struct record_thread *)worker->state)->finder;
}

struct record_search {
    const struct record_searcher *searcher;
    const struct text *text;
    enum record_format format;
    struct model sampled;
    struct forecast forecast; /* has no model unless the text is worth one of its own */

    struct file_output *output;
    struct record_parser parser;
    struct section section;
    struct content_check content;
    struct site_joiner joiner;
    struct record_selector selector;
    uint64_t bytes; /* that the parser has been given */
    int error;
};

static void join(void *context, struct worker *worker) {
    const struct record_search *search = context;
    if (search->forecast.model) {
        motif_finder_adapt(finder_of(worker), search->forecast.model);
    }
}

static void encode(const struct record_search *search, struct section *section) {
    const struct record_search_setup *setup = &search->searcher->setup;
    motif_matcher_encode(setup->matcher, section->residues.data, section->residues.length);
    if (setup->query->molecule == MOLECULE_DNA) {
        note_amino_acids(section);
    }
}

static void prepare(void *context, struct worker *worker, struct block *base) {
    const struct record_search *search = context;
    struct record_block *block = (struct record_block *)base;
    const struct bytes text = {base->data, base->length};
    block->guess = (struct record_parser){.kernels = search->searcher->kernels};
    block->guessed = parser_guess(&block->guess, search->format, text);
    block->ahead = block->guess;
    record_parser_read(&block->ahead, bytes_slice(text, block->guessed.start, block->guessed.end),
                       &block->section);
    encode(search, &block->section);
    if (search->searcher->setup.bare) {
        const struct record_thread *thread = worker->state;
        bare_search_prepare(search->searcher->setup.bare, thread->counted, &block->section,
                            &block->bare);
    } else {
        early_sites_find(&block->early, &search->searcher->site_rules, finder_of(worker),
                         buffer_bytes(&block->section.residues));
    }
}

/* Takes the section that the parser has just passed, which began after `newlines` newlines.
 * `early` is its block if it was prepared, and otherwise NULL. */
static void select_in(struct record_search *search, struct motif_finder *finder,
                      const struct section *section, const struct record_block *early,
                      uint64_t newlines) {
    const struct section_place place = {search->text->skipped + search->bytes, newlines,
                                        search->parser.format};
    content_check_add(&search->content, section);
    record_selector_begin(&search->selector, section, place);
    const bool is_cut_short = search->parser.fault || search->error;
    if (search->searcher->setup.bare) {
        bare_search_add(search->searcher->setup.bare, section, early ? &early->bare : NULL,
                        is_cut_short, &search->selector);
    } else {
        site_joiner_add(&search->joiner, finder, buffer_bytes(&section->residues),
                        early ? &early->early : NULL);
        if (is_cut_short) {
            site_joiner_flush(&search->joiner, finder);
        }
    }
    record_selector_end(&search->selector);
    search->bytes += section->text.length;
}

static bool goes_on(const struct record_search *search) {
    return !search->parser.fault && (!search->selector.done || search->searcher->setup.measures);
}

static void read_in_order(struct record_search *search, struct motif_finder *finder,
                          struct bytes text) {
    if (text.length > 0 && goes_on(search)) {
        const uint64_t newlines = search->parser.newlines;
        record_parser_read(&search->parser, text, &search->section);
        encode(search, &search->section);
        select_in(search, finder, &search->section, NULL, newlines);
    }
}

static void read_end(struct record_search *search, struct motif_finder *finder, int error) {
    const uint64_t newlines = search->parser.newlines;
    search->error = error;
    if (error) {
        record_parser_read(&search->parser, bytes_of(""), &search->section);
    } else {
        record_parser_end(&search->parser, &search->section);
    }
    encode(search, &search->section);
    select_in(search, finder, &search->section, NULL, newlines);
}

static bool deliver(void *context, struct worker *worker, const struct block *base) {
    struct record_search *search = context;
    const struct record_block *block = (const struct record_block *)base;
    const struct bytes text = {base->data, base->length};
    assert(base->offset == search->bytes);

    size_t read = block->guessed.start;
    read_in_order(search, finder_of(worker), bytes_slice(text, 0, read));
    if (goes_on(search) && parser_guess_holds(&search->parser, &block->guess)) {
        const uint64_t newlines = search->parser.newlines;
        parser_catch_up(&search->parser, &block->ahead);
        select_in(search, finder_of(worker), &block->section, block, newlines);
        read = block->guessed.end;
    }
    read_in_order(search, finder_of(worker), bytes_slice(text, read, text.length));
    if (base->last && goes_on(search)) {
        read_end(search, finder_of(worker), base->error);
    }
    return goes_on(search);
}

static void report_faults(const struct record_search *search) {
    const struct record_parser *parser = &search->parser;
    const char *name = search->text->name;
    if (search->error) {
        file_output_report(search->output, MESSAGE_ERROR, name, "%s", strerror(search->error));
    }
    const char *warning = content_check_warning(&search->content);
    if (warning) {
        file_output_report(search->output, MESSAGE_WARNING, name, "%s", warning);
    }
    if (parser->joined_line > 0 && !search->selector.done) {
        file_output_report(search->output, MESSAGE_WARNING, name,
                           "line %" PRIu64 ": a '>' after bases is taken to start a header",
                           parser->joined_line);
    }
    if (parser->fault && !search->selector.done) {
        struct buffer cause = {0};
        record_parser_explain(parser, &cause);
        file_output_report(search->output, MESSAGE_ERROR, name, "%s", buffer_text(&cause));
        buffer_free(&cause);
    }
}

static struct text_outcome search_records(struct searcher *base, struct worker *worker,
                                          const struct text *text) {
    const struct record_searcher *searcher = (const struct record_searcher *)base;
    struct record_search search = {
        .searcher = searcher,
        .text = text,
        .format = format_of_head((struct bytes){text->head, text->head_length}),
        .output = &worker->output,
        .joiner = {.rules = &searcher->site_rules, .selector = &search.selector},
    };
    const struct record_selector *selector = &search.selector;
    search.forecast = forecast_text(&searcher->setup.sampling, text, &search.sampled);
    search.parser = (struct record_parser){.kernels = searcher->kernels};
    record_selector_init(&search.selector, &searcher->record_rules, worker->sink, search.output,
                         text->name);
    const struct text_info info = text_info_of(text);
    worker->sink->text_begin(worker->sink, &info);
    if (searcher->setup.bare) {
        bare_search_begin(searcher->setup.bare, text);
    }

    /* A helper left waiting on a pipe would hold up a search that is meant to stop early. */
    const bool may_share = !text->live || searcher->record_rules.enough == UINT64_MAX;
    const bool skipped = skips_if_binary(text, searcher->setup.binary_action) &&
                         memchr(text->head, '\0', min_size(text->head_length, SHORTEST_HEAD));
    if (!skipped) {
        pipeline_run(worker, text, &(struct stages){join, prepare, deliver, &search}, may_share);
    }
    report_faults(&search);

    const struct text_result result = {.selected = selector->selected,
                                       .matches = selector->sites_selected,
                                       .bytes = search.bytes,
                                       .binary_offset = NOT_BINARY};
    const bool stopped =
        selector->selected == searcher->setup.max_count && selector->selected_end > 0;
    struct text_outcome outcome = {.selected = selector->selected,
                                   .stopped_at = stopped ? selector->selected_end : NOT_STOPPED,
                                   .skipped = skipped,
                                   .matched = selector->sites_seen > 0,
                                   .bytes = search.bytes,
                                   .occurrences = selector->sites_seen};
    if (searcher->setup.bare) {
        outcome.work = bare_search_end(searcher->setup.bare, &outcome.bytes);
    }
    section_free(&search.section);
    site_joiner_free(&search.joiner);
    record_selector_free(&search.selector);
    worker->sink->text_end(worker->sink, &result);
    return outcome;
}

static void *new_thread(const struct searcher *base) {
    const struct record_search_setup *setup = &((const struct record_searcher *)base)->setup;
    struct record_thread *thread = xmalloc(1, sizeof *thread);
    *thread = (struct record_thread){motif_finder_new(setup->matcher),
                                     setup->bare ? bare_search_thread_new(setup->bare) : NULL};
    return thread;
}

static void free_thread(void *state) {
    struct record_thread *thread = state;
    motif_finder_free(thread->finder);
    if (thread->counted) {
        counted_thread_free(thread->counted);
    }
    free(thread);
}

static void destroy(struct searcher *searcher) {
    free(searcher);
}

static void release_block(struct block *base) {
    struct record_block *block = (struct record_block *)base;
    section_free(&block->section);
    sites_free(&block->early.sites);
    bare_block_free(&block->bare);
}

struct searcher *record_searcher_new(const struct record_search_setup *setup) {
    const struct sink_needs needs = setup->needs;
    const bool lists_sites = setup->measures || (needs.matches != MATCHES_NONE && !setup->invert);
    const bool one_will_do = needs.detail == DETAIL_ANY && setup->max_count > 0;
    struct record_searcher *searcher = xmalloc(1, sizeof *searcher);
    *searcher = (struct record_searcher){
        .base = {.new_state = new_thread,
                 .free_state = free_thread,
                 .search = search_records,
                 .destroy = destroy,
                 .blocks = {sizeof(struct record_block), release_block}},
        .setup = *setup,
        .record_rules = {setup->query, needs, setup->invert, one_will_do ? 1 : setup->max_count,
                         setup->max_held},
        .site_rules = {motif_matcher_reach(setup->matcher), lists_sites ? GOAL_SITES : GOAL_LINES},
        .kernels = vector_best(),
    };
    return &searcher->base;
}

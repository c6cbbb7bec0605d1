#include "measure/comparison_search.h"

#include "base/alloc.h"
#include "search/records/record_parser.h"
#include "search/schedule/pipeline.h"

struct comparison_searcher {
    struct searcher base;
    struct comparison *comparison;
    struct sampling sampling;

    bool has_begun; /* otherwise `head` is still collecting the text's sample */
    struct buffer head;
    int error;

    bool reads_records;
    uint8_t letter_of[RESIDUE_VALUES];
    struct record_parser parser;
    struct section section;
    struct buffer letters;
    bool owes_newline; /* for a record that has ended, if another follows */
};

static void begin_with_head(struct comparison_searcher *searcher, bool is_whole) {
    const struct bytes head = buffer_bytes(&searcher->head);
    struct model sampled;
    const struct forecast forecast = forecast_from_head(
        &searcher->sampling, head, is_whole ? head.length : LONG_STREAM, &sampled);
    comparison_begin(searcher->comparison, &forecast);
    comparison_feed(searcher->comparison, head);
    searcher->head.length = 0;
    searcher->has_begun = true;
}

static void append_letters(struct comparison_searcher *searcher) {
    const struct buffer *residues = &searcher->section.residues;
    if (residues->length > 0) {
        searcher->parser.kernels->translate(searcher->letter_of, residues->data, residues->length);
        buffer_append_text(&searcher->letters, searcher->owes_newline ? "\n" : "");
        searcher->owes_newline = residues->data[residues->length - 1] == '\n';
        buffer_append(&searcher->letters,
                      (struct bytes){residues->data, residues->length - searcher->owes_newline});
    }
}

static struct bytes letters_of(struct comparison_searcher *searcher, const struct block *block) {
    searcher->letters.length = 0;
    record_parser_read(&searcher->parser, (struct bytes){block->data, block->length},
                       &searcher->section);
    append_letters(searcher);
    if (block->last && !block->error && !searcher->parser.fault) {
        record_parser_end(&searcher->parser, &searcher->section);
        append_letters(searcher);
    }
    return buffer_bytes(&searcher->letters);
}

static bool deliver(void *context, struct worker *worker, const struct block *block) {
    (void)worker;
    struct comparison_searcher *searcher = context;
    const struct bytes text = searcher->reads_records ? letters_of(searcher, block)
                                                      : (struct bytes){block->data, block->length};
    const bool goes_on = !searcher->parser.fault;
    searcher->error = block->error;
    if (searcher->has_begun) {
        comparison_feed(searcher->comparison, text);
        return goes_on;
    }
    buffer_append(&searcher->head, text);
    const bool is_long =
        searcher->head.length > max_size(sample_head_size(&searcher->sampling), LARGE_TEXT);
    if (is_long || block->last || !goes_on) {
        begin_with_head(searcher, !is_long);
    }
    return goes_on;
}

static struct text_outcome search(struct searcher *base, struct worker *worker,
                                  const struct text *text) {
    struct comparison_searcher *searcher = (struct comparison_searcher *)base;
    struct model sampled;
    const struct forecast forecast = searcher->reads_records
                                         ? (struct forecast){0}
                                         : forecast_text(&searcher->sampling, text, &sampled);
    searcher->parser = (struct record_parser){.kernels = vector_best()};
    searcher->owes_newline = false;
    searcher->has_begun = forecast.model != NULL;
    if (searcher->has_begun) {
        comparison_begin(searcher->comparison, &forecast);
    }
    pipeline_run(worker, text, &(struct stages){.deliver = deliver, .context = searcher}, true);
    comparison_end(searcher->comparison);
    if (searcher->error) {
        file_output_report(&worker->output, MESSAGE_ERROR, text->name, "%s",
                           strerror(searcher->error));
    }
    if (searcher->parser.fault) {
        struct buffer cause = {0};
        record_parser_explain(&searcher->parser, &cause);
        file_output_report(&worker->output, MESSAGE_ERROR, text->name, "%s", buffer_text(&cause));
        buffer_free(&cause);
    }
    return (struct text_outcome){.stopped_at = NOT_STOPPED};
}

static void *no_state(const struct searcher *searcher) {
    (void)searcher;
    return NULL;
}

static void destroy(struct searcher *base) {
    struct comparison_searcher *searcher = (struct comparison_searcher *)base;
    buffer_free(&searcher->head);
    buffer_free(&searcher->letters);
    section_free(&searcher->section);
    free(searcher);
}

struct searcher *comparison_searcher_new(struct comparison *comparison, struct sampling sampling,
                                         const struct motif_query *motifs) {
    struct comparison_searcher *searcher = xmalloc(1, sizeof *searcher);
    *searcher = (struct comparison_searcher){
        .base = {no_state, free, search, destroy, {sizeof(struct block), NULL}},
        .comparison = comparison,
        .sampling = sampling,
        .reads_records = motifs != NULL,
    };
    for (size_t residue = 0; motifs && residue < RESIDUE_VALUES; residue++) {
        searcher->letter_of[residue] =
            residue == RESIDUE_END ? '\n' : letter_of_residue(motifs->molecule, residue);
    }
    return &searcher->base;
}

#include "measure/comparison_search.h"

#include "base/alloc.h"
#include "search/schedule/pipeline.h"

struct comparison_searcher {
    struct searcher base;
    struct comparison *comparison;
    struct sampling sampling;

    bool has_begun; /* otherwise `head` is still collecting the text's sample */
    struct buffer head;
    int error;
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

static bool deliver(void *context, struct worker *worker, const struct block *block) {
    (void)worker;
    struct comparison_searcher *searcher = context;
    const struct bytes text = {block->data, block->length};
    searcher->error = block->error;
    if (searcher->has_begun) {
        comparison_feed(searcher->comparison, text);
        return true;
    }
    buffer_append(&searcher->head, text);
    const bool is_long =
        searcher->head.length > max_size(sample_head_size(&searcher->sampling), LARGE_TEXT);
    if (is_long || block->last) {
        begin_with_head(searcher, !is_long);
    }
    return true;
}

static struct text_outcome search(struct searcher *base, struct worker *worker,
                                  const struct text *text) {
    struct comparison_searcher *searcher = (struct comparison_searcher *)base;
    struct model sampled;
    const struct forecast forecast = forecast_text(&searcher->sampling, text, &sampled);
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
    return (struct text_outcome){.stopped_at = NOT_STOPPED};
}

static void *no_state(const struct searcher *searcher) {
    (void)searcher;
    return NULL;
}

static void destroy(struct searcher *searcher) {
    buffer_free(&((struct comparison_searcher *)searcher)->head);
    free(searcher);
}

struct searcher *comparison_searcher_new(struct comparison *comparison, struct sampling sampling) {
    struct comparison_searcher *searcher = xmalloc(1, sizeof *searcher);
    *searcher = (struct comparison_searcher){
        .base = {no_state, free, search, destroy, {sizeof(struct block), NULL}},
        .comparison = comparison,
        .sampling = sampling,
    };
    return &searcher->base;
}

#include "search/counted_text.h"

#include "search/schedule/worker.h"

void counted_text_free(struct counted_text *counted) {
    buffer_free(&counted->head);
    occurrences_free(&counted->found);
}

static void plan_from_head(const struct counted_text *counted, struct bytes head,
                           bool provisional) {
    struct model sampled;
    const struct forecast forecast =
        forecast_from_head(&counted->sampling, head, counted->expected_bytes, &sampled);
    counted_search_plan(counted->search, &forecast, provisional);
}

/* The text's size, or 0 if it is unknown. The answer must not depend on the size of the blocks. */
static uint64_t known_size(const struct text *text) {
    const bool is_short = text->head_is_all && text->head_length < SHORTEST_HEAD;
    return is_short ? max_size(text->head_length, 1) : text->size;
}

/* Small texts share a strategy until they have added up to enough to pay for another. */
static bool keeps_plan(struct counted_text *counted, const struct text *text) {
    const uint64_t size = known_size(text);
    const bool is_small = size > 0 && size < LARGE_TEXT && counted->sampling.size != SAMPLE_ALL;
    return is_small && planning_pace_advance(&counted->pace, size) == 0;
}

/* Returns false if the plan must wait for more of the text. */
static bool plan_for_text(struct counted_text *counted, const struct text *text) {
    struct model sampled;
    const struct forecast forecast = forecast_text(&counted->sampling, text, &sampled);
    if (forecast.model) {
        counted_search_plan(counted->search, &forecast, false);
        return true;
    }
    if (keeps_plan(counted, text)) {
        return true;
    }
    const uint64_t size = known_size(text);
    counted->expected_bytes = size > 0 ? size : LONG_STREAM;
    if (!text->head_is_all && text->head_length < sample_head_size(&counted->sampling)) {
        return false;
    }
    plan_from_head(counted, (struct bytes){text->head, text->head_length}, false);
    return true;
}

static void begin_search(struct counted_text *counted) {
    occurrences_clear(&counted->found);
    counted_search_begin(counted->search);
}

void counted_text_begin(struct counted_text *counted, const struct text *text) {
    counted->planned = plan_for_text(counted, text);
    counted->head.length = 0;
    begin_search(counted);
}

void counted_text_begin_derived(struct counted_text *counted, const struct text *source) {
    counted->expected_bytes = LONG_STREAM;
    counted->planned = source && keeps_plan(counted, source);
    counted->head.length = 0;
    begin_search(counted);
}

bool counted_text_prepare(const struct counted_text *counted, struct counted_thread *thread,
                          struct bytes text, uint64_t origin, struct counted_block *block) {
    return counted->planned && counted_search_block(counted->search, thread, text, origin, block);
}

/* Builds the real strategy, and lists again the occurrences in the bytes that were searched. */
static void finish_sample(struct counted_text *counted, size_t listed) {
    const struct bytes head = buffer_bytes(&counted->head);
    plan_from_head(counted, head, false);
    begin_search(counted);
    if (listed > 0) {
        counted_search_feed(counted->search, bytes_slice(head, 0, listed), &counted->found);
    }
    counted->planned = true;
}

/* Lines cannot wait for the rest of the sample, which may be slow to come. Until it is whole, a
 * provisional strategy finds them. */
static void add_to_sample(struct counted_text *counted, struct bytes text) {
    const size_t listed = counted->head.length;
    buffer_append(&counted->head, text);
    if (counted->head.length >= sample_head_size(&counted->sampling)) {
        finish_sample(counted, listed);
    } else if (listed == 0) {
        plan_from_head(counted, text, true);
    }
}

void counted_text_deliver(struct counted_text *counted, struct bytes text,
                          const struct counted_block *block) {
    if (block) {
        counted_search_join(counted->search, text, block, &counted->found);
        return;
    }
    if (!counted->planned) {
        add_to_sample(counted, text);
    }
    counted_search_feed(counted->search, text, &counted->found);
}

struct counted_work counted_text_end(struct counted_text *counted) {
    if (!counted->planned) {
        finish_sample(counted, counted->head.length);
    }
    counted_search_finish(counted->search, &counted->found);
    return counted_search_work(counted->search, &counted->found);
}

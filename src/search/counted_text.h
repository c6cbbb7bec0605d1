/* Runs a counted search (--stats) over one text after another: takes each text's sample, decides
 * when a new strategy is due, and takes the blocks through the two stages of a pipeline.
 *
 * Threads: any thread may call counted_text_prepare, which reads the search only once the atomic
 * `planned` is set. The other calls are for one thread at a time. */
#pragma once

#include "match/counted/counted_search.h"
#include "search/sampling.h"

/* All zeros, with the first two fields set, is ready. */
struct counted_text {
    struct counted_search *search;
    struct sampling sampling;

    struct planning_pace pace;
    uint64_t expected_bytes;
    atomic_bool planned; /* otherwise `head` is still collecting the sample */
    struct buffer head;

    struct occurrences found; /* in the blocks delivered so far; the caller may drop some */
};

void counted_text_free(struct counted_text *counted);

/* Starts on a text whose head is read. */
void counted_text_begin(struct counted_text *counted, const struct text *text);

/* Starts on bytes that are not a text's own, so that their head is the sample. If they come from a
 * small text, the last strategy may be kept; with NULL it never is. */
void counted_text_begin_derived(struct counted_text *counted, const struct text *source);

/* Returns whether it has listed the block's own occurrences. If not, delivery will find them. */
bool counted_text_prepare(const struct counted_text *counted, struct counted_thread *thread,
                          struct bytes text, uint64_t origin, struct counted_block *block);

/* Takes the next bytes, with their block if that was prepared and otherwise NULL. */
void counted_text_deliver(struct counted_text *counted, struct bytes text,
                          const struct counted_block *block);

/* Lists the occurrences that waited for more text. Calling it again changes nothing. */
struct counted_work counted_text_end(struct counted_text *counted);

/* The search for one fixed string under --stats. It lists every occurrence in a text and counts its
 * accesses. By default it is the strategy alone, and the counts are those of the paper's single
 * cursor however the text is cut. With ENGINE_AUTO it is the default search, vector probes and all.
 *
 * Threads: any number may call counted_search_block at once, each with a counted_thread of its own,
 * while one thread feeds or joins the blocks in order. No other call may overlap with any. */
#pragma once

#include "match/counted/exact_lanes.h"
#include "match/literal/plan.h"

struct counted_search;
struct counted_thread;

/* The pattern is not empty, and must outlive the search. */
struct counted_search *counted_search_new(struct bytes pattern, bool fold_case,
                                          const struct tuning *tuning);
void counted_search_free(struct counted_search *search);

struct counted_thread *counted_thread_new(const struct counted_search *search);
void counted_thread_free(struct counted_thread *thread);

/* Builds the strategy for the texts that follow. A provisional one is the cheapest there is. */
void counted_search_plan(struct counted_search *search, const struct forecast *forecast,
                         bool provisional);

/* Starts a text. Offsets count from its first byte. */
void counted_search_begin(struct counted_search *search);

/* Searches the next bytes, and lists the occurrences that end in them. */
void counted_search_feed(struct counted_search *search, struct bytes piece,
                         struct occurrences *found);

/* What a search of one block finds before the blocks ahead of it are known. All zeros is ready. */
struct counted_block {
    struct occurrences found; /* those wholly inside it */
    struct cursor_path path;
};

/* Searches a block out of turn. Returns false, having done nothing, if it must be fed instead. */
bool counted_search_block(const struct counted_search *search, struct counted_thread *thread,
                          struct bytes text, uint64_t offset, struct counted_block *block);

/* As counted_search_feed, for a block that counted_search_block has searched. */
void counted_search_join(struct counted_search *search, struct bytes text,
                         const struct counted_block *block, struct occurrences *found);

/* What the search of a text has done so far. */
struct counted_work {
    const char *engine;
    const struct plan *plan; /* valid until the next one is built */
    size_t pattern_length;
    uint64_t accesses;
    double predicted_speed; /* under the plan's model; 0 if the strategy is not all that runs */
};

struct counted_work counted_search_work(const struct counted_search *search);

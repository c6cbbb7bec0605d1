/* The search for one string or a set under --stats. It lists every occurrence in a text and counts
 * its accesses. By default it is the strategy alone, and the counts are those of the paper's single
 * cursor however the text is cut. With ENGINE_AUTO, for one string, it is the default search.
 *
 * Threads: any number may call counted_search_block at once, each with a counted_thread of its own,
 * while one thread feeds or joins the blocks in order. No other call may overlap with any. */
#pragma once

#include "match/counted/exact_lanes.h"
#include "match/counted/strategy_patterns.h"
#include "match/literal/plan.h"

struct counted_search;
struct counted_thread;

/* The patterns must outlive the search. */
struct counted_search *counted_search_new(const struct strategy_patterns *patterns,
                                          const struct tuning *tuning);
void counted_search_free(struct counted_search *search);

struct counted_thread *counted_thread_new(const struct counted_search *search);
void counted_thread_free(struct counted_thread *thread);

/* Builds the strategy for the texts that follow. A provisional one is the cheapest there is. A
 * set's is kept if the forecast's bytes would not pay for another. */
void counted_search_plan(struct counted_search *search, const struct forecast *forecast,
                         bool provisional);

/* Starts a text. Offsets count from its first byte. */
void counted_search_begin(struct counted_search *search);

/* Searches the next bytes, and lists the occurrences that end in them. In a set the last few may
 * have to wait, but never past a byte that no pattern has. */
void counted_search_feed(struct counted_search *search, struct bytes piece,
                         struct occurrences *found);

/* Lists those that wait, once the text has ended. */
void counted_search_finish(struct counted_search *search, struct occurrences *found);

/* Every occurrence that starts before this offset has been listed. */
uint64_t counted_search_listed(const struct counted_search *search);

/* What a search of one block finds before the blocks ahead of it are known. All zeros is ready. */
struct counted_block {
    uint64_t origin;          /* its offset, as the list counts */
    struct occurrences found; /* those inside it that start before `listed` */
    size_t listed;
    struct cursor_path path;
};

/* Searches a block out of turn. Its origin need not be its true offset. Returns false, having done
 * nothing, if it must be fed instead. */
bool counted_search_block(const struct counted_search *search, struct counted_thread *thread,
                          struct bytes text, uint64_t origin, struct counted_block *block);

/* As counted_search_feed, for a block that counted_search_block has searched. */
void counted_search_join(struct counted_search *search, struct bytes text,
                         const struct counted_block *block, struct occurrences *found);

/* What the search of a text has done so far. */
struct counted_work {
    const char *engine;
    const struct plan *plan; /* valid until the next one is built */
    bool is_set;
    size_t pattern_length; /* for a set, the longest */
    uint64_t accesses;
    double predicted_speed; /* under the plan's model; 0 if the strategy is not all that runs */
};

struct counted_work counted_search_work(const struct counted_search *search,
                                        const struct occurrences *found);

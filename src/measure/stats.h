/* The figures of --stats, for each text and for all of them. */
#pragma once

#include "search/search.h"

#include <pthread.h>

struct stats {
    const char *engine;
    uint64_t bytes;
    uint64_t occurrences;
    uint64_t selected;
    double seconds;
    const char *note; /* why no strategy ran, or it is less than was wanted; or NULL */

    /* The rest is meaningful only if a strategy ran and its accesses were counted. */
    const char *strategy; /* its kind, or NULL */
    unsigned order;       /* 0 unless it is a heuristic */
    uint32_t states;
    bool is_set;
    size_t pattern_length;
    struct span window;
    uint64_t accesses;
    double predicted_speed; /* 0 if there is no prediction for this engine */
};

struct text_stats {
    char *name;
    uint64_t turn;
    size_t arrival;
    struct stats stats;
};

/* Threads: `lock` guards everything until stats_finish, which comes after the search. */
struct run_stats {
    pthread_mutex_t lock;
    double start_time;
    bool keeps_texts;

    struct stats total; /* the strategy is that of the largest text */
    uint64_t largest;
    double predicted_accesses;
    uint64_t searched;
    uint64_t skipped;
    bool has_index;             /* for the caller to set */
    const char *index_obstacle; /* likewise, or NULL */
    uint64_t ruled_out;
    uint64_t unindexed;
    uint64_t read_otherwise;

    struct text_stats *texts; /* in the order of the input, once finished */
    size_t text_count;
    size_t text_capacity;
};

/* If accesses are not counted, `engine` names the matcher and `obstacle` says why; otherwise that
 * is NULL. Unless keeps_texts, only the total is kept. */
void stats_start(struct run_stats *run, const char *engine, const char *obstacle, bool keeps_texts);
struct text_listener stats_listener(struct run_stats *run);
void stats_finish(struct run_stats *run, const struct search_outcome *outcome);
void stats_free(struct run_stats *run);

#include "measure/stats.h"

#include "base/alloc.h"
#include "base/clock.h"

#include <stdlib.h>

void stats_start(struct run_stats *run, const char *engine, const char *obstacle,
                 bool keeps_texts) {
    *run = (struct run_stats){.lock = PTHREAD_MUTEX_INITIALIZER,
                              .start_time = clock_seconds(),
                              .keeps_texts = keeps_texts,
                              .total = {.engine = engine, .note = obstacle}};
}

static void describe_work(struct stats *stats, const struct counted_work *work) {
    const struct plan *plan = work->plan;
    stats->engine = work->engine;
    stats->strategy = strategy_kind_name(plan->kind);
    stats->order = plan->kind == STRATEGY_HEURISTIC ? plan->order : 0;
    stats->states = plan->machine.state_count;
    stats->note = plan->shortfall;
    stats->is_set = work->is_set;
    stats->pattern_length = work->pattern_length;
    stats->window = plan->window;
    stats->accesses = work->accesses;
    stats->predicted_speed = work->predicted_speed;
}

static void add_to_total(struct run_stats *run, const struct stats *stats) {
    const struct stats before = run->total;
    if (stats->bytes >= run->largest) {
        run->largest = stats->bytes;
        run->total = *stats;
    }
    run->total.bytes = before.bytes + stats->bytes;
    run->total.occurrences = before.occurrences + stats->occurrences;
    run->total.selected = before.selected + stats->selected;
    run->total.accesses = before.accesses + stats->accesses;
    if (stats->predicted_speed > 0 && stats->bytes > 0) {
        run->predicted_accesses += (double)stats->bytes / stats->predicted_speed;
        run->total.predicted_speed = (double)run->total.bytes / run->predicted_accesses;
    }
}

static void hear(void *context, uint64_t turn, const char *name, const struct text_outcome *outcome,
                 double seconds) {
    struct run_stats *run = context;
    pthread_mutex_lock(&run->lock);
    struct stats stats = {.engine = run->total.engine,
                          .note = run->total.note,
                          .bytes = outcome->bytes,
                          .occurrences = outcome->occurrences,
                          .selected = outcome->selected,
                          .seconds = seconds};
    if (outcome->work.plan) {
        describe_work(&stats, &outcome->work);
    }
    add_to_total(run, &stats);
    if (run->keeps_texts) {
        run->texts =
            xgrow(run->texts, &run->text_capacity, run->text_count + 1, sizeof *run->texts);
        run->texts[run->text_count] =
            (struct text_stats){xstrdup(name), turn, run->text_count, stats};
        run->text_count++;
    }
    pthread_mutex_unlock(&run->lock);
}

struct text_listener stats_listener(struct run_stats *run) {
    return (struct text_listener){hear, run};
}

static int compare_order(const void *left, const void *right) {
    const struct text_stats *a = left;
    const struct text_stats *b = right;
    if (a->turn != b->turn) {
        return a->turn < b->turn ? -1 : 1;
    }
    return (a->arrival > b->arrival) - (a->arrival < b->arrival);
}

void stats_finish(struct run_stats *run, const struct search_outcome *outcome) {
    run->total.seconds = clock_seconds() - run->start_time;
    run->searched = outcome->texts.searched - outcome->texts.ruled_out_texts;
    run->ruled_out = outcome->texts.ruled_out;
    run->unindexed = outcome->texts.unindexed;
    run->read_otherwise = outcome->texts.read_otherwise;
    run->skipped = outcome->texts.binary + outcome->texts.packed + outcome->texts.unreadable;
    if (run->text_count > 1) {
        qsort(run->texts, run->text_count, sizeof *run->texts, compare_order);
    }
}

void stats_free(struct run_stats *run) {
    for (size_t i = 0; i < run->text_count; i++) {
        free(run->texts[i].name);
    }
    free(run->texts);
    pthread_mutex_destroy(&run->lock);
}

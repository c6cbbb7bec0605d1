#include "measure/comparison.h"

#include "base/alloc.h"
#include "base/clock.h"
#include "match/costs.h"
#include "match/literal/plan.h"
#include "measure/contender.h"

enum { STRATEGIES = HIGHEST_DEFAULT_ORDER + 2, LIBRARIES = 2 };
enum { MAX_CONTENDERS = STRATEGIES + CLASSIC_COMPARED + LIBRARIES };

/* New text per turn. It stays in the cache, so that the first to run pays no more than the last. */
#define BLOCK_SIZE (128 * KIB)

/* Smaller texts share the strategies that were built for an earlier one. */
#define REBUILDING_SIZE MIB

struct comparison {
    bool fold_case;
    struct buffer pattern; /* empty for a set */
    size_t longest;
    struct contender *contenders[MAX_CONTENDERS];
    struct comparison_row rows[MAX_CONTENDERS];
    size_t count;
    double setup_started;
    bool has_begun;
    struct buffer text; /* from the hindmost window on */
    uint64_t bytes;
};

static void append_folded(struct buffer *out, struct bytes more, bool fold_case) {
    buffer_append(out, more);
    for (size_t at = out->length - more.length; fold_case && at < out->length; at++) {
        out->data[at] = ascii_lower(out->data[at]);
    }
}

static void add_contender(struct comparison *comparison, struct contender *contender) {
    const double now = clock_seconds();
    contender->row.setup_seconds = now - comparison->setup_started;
    comparison->setup_started = now;
    comparison->contenders[comparison->count++] = contender;
}

/* Why a strategy that nobody asked for is left out, or NULL. */
static const char *reason_to_leave_out(struct bytes pattern, enum strategy_kind kind) {
    const struct strategy_request request = {.pattern = pattern, .kind = kind};
    if (!strategy_fits_budget(&request)) {
        return "the pattern is too long; --strategy builds it for a part";
    }
    return strategy_build_cost(&request) > LONGEST_UNNAMED_BUILD
               ? "it would take over half a second to build; --strategy builds it"
               : NULL;
}

static void add_strategies(struct comparison *comparison, const struct tuning *asked) {
    static const enum strategy_kind others[] = {STRATEGY_REFINED, STRATEGY_FASTEST};
    const struct bytes pattern = buffer_bytes(&comparison->pattern);
    struct tuning tuning = {.kind = STRATEGY_HEURISTIC, .order = asked->order ? asked->order : 1};
    do {
        add_contender(comparison, contender_strategy(pattern, comparison->fold_case, tuning));
    } while (!asked->order && ++tuning.order <= HIGHEST_DEFAULT_ORDER);

    for (size_t i = 0; i < COUNT_OF(others); i++) {
        tuning = (struct tuning){.kind = others[i], .order = asked->order};
        struct contender *contender = contender_strategy(pattern, comparison->fold_case, tuning);
        if (tuning.kind != asked->kind) {
            contender->row.skipped = reason_to_leave_out(pattern, tuning.kind);
        }
        add_contender(comparison, contender);
    }
}

static void add_for_set(struct comparison *comparison, const struct pattern_set *set,
                        const struct tuning *asked) {
    struct tuning tuning = {.kind = STRATEGY_HEURISTIC, .order = asked->order ? asked->order : 1};
    do {
        add_contender(comparison, contender_set_strategy(set, tuning, asked->order > 0));
    } while (!asked->order && ++tuning.order <= HIGHEST_DEFAULT_ORDER);
    if (asked->kind == STRATEGY_REFINED) {
        add_contender(comparison, contender_set_strategy(set, *asked, true));
    }
    tuning = (struct tuning){.kind = STRATEGY_FASTEST, .order = asked->order};
    add_contender(comparison, contender_set_strategy(set, tuning, asked->kind == tuning.kind));
    for (enum rival rival = 0; rival < RIVAL_COUNT; rival++) {
        add_contender(comparison, contender_rival(set, rival));
    }
}

struct comparison *comparison_new(const struct strategy_patterns *patterns,
                                  const struct tuning *tuning) {
    struct comparison *comparison = xcalloc(1, sizeof *comparison);
    comparison->setup_started = clock_seconds();
    if (!is_one_string(patterns)) {
        comparison->longest = pattern_set_longest(&patterns->set);
        add_for_set(comparison, &patterns->set, tuning);
        return comparison;
    }
    comparison->fold_case = patterns->fold_case;
    append_folded(&comparison->pattern, buffer_bytes(&patterns->string), patterns->fold_case);
    const struct bytes pattern = buffer_bytes(&comparison->pattern);
    comparison->longest = pattern.length;
    add_strategies(comparison, tuning);
    for (size_t i = 0; i < CLASSIC_COMPARED; i++) {
        add_contender(comparison, contender_classic(pattern, classic_algorithms[i]));
    }
    add_contender(comparison, contender_pcre2(pattern));
    add_contender(comparison, contender_memmem(pattern));
    return comparison;
}

void comparison_begin(struct comparison *comparison, const struct forecast *forecast) {
    const bool rebuilds = !comparison->has_begun || forecast->bytes >= REBUILDING_SIZE;
    comparison->has_begun = true;
    for (size_t i = 0; i < comparison->count; i++) {
        struct contender *contender = comparison->contenders[i];
        contender->window = 0;
        if (contender->begin && !contender->row.skipped) {
            const double started = clock_seconds();
            contender->begin(contender, rebuilds ? forecast : NULL);
            contender->row.setup_seconds += clock_seconds() - started;
        }
    }
}

/* Runs each algorithm over the text held, and drops the bytes that all have passed. */
static void take_turns(struct comparison *comparison, bool is_last) {
    size_t finished = comparison->text.length;
    for (size_t i = 0; i < comparison->count; i++) {
        struct contender *contender = comparison->contenders[i];
        if (!contender->row.skipped) {
            const double started = clock_seconds();
            contender->search(contender, buffer_bytes(&comparison->text), is_last);
            contender->row.seconds += clock_seconds() - started;
            finished = min_size(finished, contender->window);
        }
    }
    for (size_t i = 0; i < comparison->count; i++) {
        comparison->contenders[i]->window -= min_size(finished, comparison->contenders[i]->window);
    }
    buffer_drop_front(&comparison->text, finished);
}

/* Turns come at the same places however the text is cut. */
void comparison_feed(struct comparison *comparison, struct bytes piece) {
    const size_t full = BLOCK_SIZE + 2 * comparison->longest;
    comparison->bytes += piece.length;
    while (piece.length > 0) {
        const size_t taken = min_size(piece.length, full - comparison->text.length);
        append_folded(&comparison->text, bytes_slice(piece, 0, taken), comparison->fold_case);
        piece = bytes_slice(piece, taken, piece.length);
        if (comparison->text.length == full) {
            take_turns(comparison, false);
        }
    }
}

void comparison_end(struct comparison *comparison) {
    if (comparison->text.length > 0) {
        take_turns(comparison, true);
    }
    comparison->text.length = 0;
}

bool comparison_rows_agree(const struct comparison_row *rows, size_t count) {
    const struct comparison_row *previous = NULL;
    for (size_t i = 0; i < count; i++) {
        if (rows[i].skipped) {
            continue;
        }
        if (previous && rows[i].occurrences != previous->occurrences) {
            return false;
        }
        previous = &rows[i];
    }
    return true;
}

struct comparison_result comparison_result(struct comparison *comparison) {
    uint64_t occurrences = 0;
    for (size_t i = 0; i < comparison->count; i++) {
        comparison->rows[i] = comparison->contenders[i]->row;
        occurrences = comparison->rows[i].skipped ? occurrences : comparison->rows[i].occurrences;
    }
    return (struct comparison_result){comparison->rows, comparison->count, comparison->bytes,
                                      occurrences,
                                      comparison_rows_agree(comparison->rows, comparison->count)};
}

void comparison_free(struct comparison *comparison) {
    for (size_t i = 0; i < comparison->count; i++) {
        struct contender *contender = comparison->contenders[i];
        if (contender->release) {
            contender->release(contender);
        }
        buffer_free(&contender->label);
        free(contender);
    }
    buffer_free(&comparison->pattern);
    buffer_free(&comparison->text);
    free(comparison);
}

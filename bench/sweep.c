/* sweep NAME FILE: for patterns of many lengths drawn from a text, times `auto` and every method
 * that it could have chosen. Building is included and reading is not: each block is searched while
 * in the cache, as after a read. The methods take turns block by block, so that a drift in the
 * machine's speed touches all alike. Prints GB/s as tab-separated values. */
#include "base/alloc.h"
#include "base/clock.h"
#include "base/diag.h"
#include "base/random.h"
#include "match/literal/literal_search.h"
#include "match/literal/probes.h"
#include "search/search.h"

#include <stdio.h>
#include <stdlib.h>

#define TEXT_SIZE (32 * MIB)
enum { PATTERNS = 6, HIGHEST_ORDER = 3, MOST_ENTRANTS = MAX_BYTE_PROBES + HIGHEST_ORDER + 2 };

/* Nanoseconds of building that no search of TEXT_SIZE bytes could repay. */
#define HOPELESS_BUILD 3e7

/* After this many blocks, an entrant that takes twice as long as one of its kind is dropped. */
enum { TRIAL_BLOCKS = 16 };

enum column { AUTO, FIXED_SKIP, PLANNED_LANES, FIXED_LANES, COLUMNS };

struct entrant {
    enum column column;
    struct literal literal;
    struct literal_search search;
    double building;
    double searching;
    bool dropped;
};

struct race {
    struct bytes text;
    struct model model;
    uint8_t *block;
    struct bytes pattern;
    struct entrant entrants[MOST_ENTRANTS];
    size_t count;
};

/* Overrides the selector's choice. */
static void fix_probes(struct selector *selector, size_t count) {
    selector->probes = (struct byte_probes){0};
    while (selector->probes.count < count) {
        probes_add_rarest(&selector->probes, selector->literal->pattern, selector->probe_window,
                          &selector->model);
    }
    selector->backoff = (struct backoff){.is_held = true};
}

/* The parameter is the number of probes, or K. */
static void enter(struct race *race, enum column column, unsigned parameter) {
    const struct tuning tuning = {.engine = column <= FIXED_SKIP ? ENGINE_AUTO : ENGINE_STRATEGY,
                                  .order = column == FIXED_LANES ? parameter : 0};
    struct entrant *entrant = &race->entrants[race->count++];
    *entrant = (struct entrant){.column = column};
    const double start = clock_seconds();
    literal_init(&entrant->literal, race->pattern, false, &tuning);
    literal_search_init(&entrant->search, &entrant->literal);
    literal_search_adapt(&entrant->search, &(struct forecast){&race->model, race->text.length});
    if (column == FIXED_SKIP) {
        fix_probes(&entrant->search.selector, parameter);
    }
    entrant->building = clock_seconds() - start;
}

static void enter_all(struct race *race) {
    race->count = 0;
    for (unsigned probes = 1; probes <= min_size(race->pattern.length, MAX_BYTE_PROBES); probes++) {
        enter(race, FIXED_SKIP, probes);
    }
    enter(race, AUTO, 0);
    enter(race, PLANNED_LANES, 0);
    struct strategy_request request = {.pattern = race->pattern, .order = 1};
    request.pattern.length = min_size(request.pattern.length, STRATEGY_MAX_LENGTH);
    for (; request.order <= HIGHEST_ORDER && strategy_build_cost(&request) < HOPELESS_BUILD;
         request.order++) {
        enter(race, FIXED_LANES, request.order);
    }
}

static void race_block(struct race *race, struct bytes source, struct random *random) {
    size_t expected = SIZE_MAX;
    const size_t first = random_below(random, race->count);
    for (size_t i = 0; i < race->count; i++) {
        struct entrant *entrant = &race->entrants[(first + i) % race->count];
        if (entrant->dropped) {
            continue;
        }
        memcpy(race->block, source.data, source.length);
        size_t found = 0;
        const double start = clock_seconds();
        literal_search_load(&entrant->search, (struct bytes){race->block, source.length});
        for (size_t at = 0; literal_search_next(&entrant->search, at, &at); at++) {
            found++;
        }
        entrant->searching += clock_seconds() - start;
        if (expected != SIZE_MAX && found != expected) {
            diag_fatal("the methods disagree");
        }
        expected = found;
    }
}

static void drop_stragglers(struct race *race) {
    const struct entrant *const end = race->entrants + race->count;
    for (struct entrant *slow = race->entrants; slow < end; slow++) {
        for (const struct entrant *other = race->entrants; other < end; other++) {
            slow->dropped |=
                other->column == slow->column && slow->searching > 2 * other->searching;
        }
    }
}

/* Stores the seconds of each column's quickest entrant. */
static void run_race(struct race *race, struct random *random, double seconds[COLUMNS]) {
    enter_all(race);
    for (size_t offset = 0; offset < race->text.length; offset += DEFAULT_BLOCK_SIZE) {
        const size_t end = min_size(offset + DEFAULT_BLOCK_SIZE, race->text.length);
        race_block(race, bytes_slice(race->text, offset, end), random);
        if (end == TRIAL_BLOCKS * DEFAULT_BLOCK_SIZE) {
            drop_stragglers(race);
        }
    }
    for (size_t column = 0; column < COLUMNS; column++) {
        seconds[column] = __builtin_inf();
    }
    for (struct entrant *entrant = race->entrants; entrant < race->entrants + race->count;
         entrant++) {
        const double total = entrant->building + entrant->searching;
        if (!entrant->dropped && total < seconds[entrant->column]) {
            seconds[entrant->column] = total;
        }
        literal_search_free(&entrant->search);
        literal_free(&entrant->literal);
    }
}

static void sweep_length(struct race *race, const char *name, size_t length) {
    double totals[COLUMNS] = {0};
    double best_total = 0;
    struct random random = {length};
    for (size_t i = 0; i < PATTERNS; i++) {
        const size_t start = random_below(&random, race->text.length - length);
        race->pattern = bytes_slice(race->text, start, start + length);
        double seconds[COLUMNS];
        run_race(race, &random, seconds);
        double best = seconds[FIXED_SKIP];
        for (size_t column = 0; column < COLUMNS; column++) {
            totals[column] += seconds[column];
            best = column != AUTO && seconds[column] < best ? seconds[column] : best;
        }
        best_total += best;
    }
    printf("%s\t%zu", name, length);
    for (size_t column = 0; column < COLUMNS; column++) {
        printf("\t%.2f", PATTERNS * (double)race->text.length / totals[column] / 1e9);
    }
    printf("\t%.2f\n", totals[AUTO] / best_total);
    fflush(stdout);
}

int main(int argc, char **argv) {
    static const size_t lengths[] = {1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 64, 128, 256, 1024};
    FILE *file = argc == 3 ? fopen(argv[2], "rb") : NULL;
    if (!file || !vector_best()->skip_bytes) {
        diag_fatal("usage: sweep NAME FILE, on a processor with vectors");
    }
    uint8_t *text = xmalloc(TEXT_SIZE, 1);
    static struct race race;
    race.text = (struct bytes){text, fread(text, 1, TEXT_SIZE, file)};
    race.block = aligned_alloc(4 * KIB, DEFAULT_BLOCK_SIZE);
    fclose(file);
    struct histogram sample = {0};
    for (size_t offset = 0; offset + 4 * KIB <= race.text.length; offset += TEXT_SIZE / 16) {
        histogram_add(&sample, bytes_slice(race.text, offset, offset + 4 * KIB));
    }
    model_from_sample(&race.model, &sample);
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        sweep_length(&race, argv[1], lengths[i]);
    }
    free(race.block);
    free(text);
    return 0;
}

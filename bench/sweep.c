/* sweep NAME FILE: for patterns of many lengths drawn from a text, times every gear that could have
 * been chosen, and `auto`. Building is included and reading is not: each block is timed while in
 * the cache, as after a read. Prints GB/s as tab-separated values. */
#include "base/alloc.h"
#include "base/clock.h"
#include "base/random.h"
#include "match/literal/probes.h"
#include "match/literal/scan.h"
#include "search/search.h"

#include <stdio.h>
#include <stdlib.h>

#define TEXT_SIZE (32 * MIB)
enum { PATTERNS = 5, REPEATS = 3, HIGHEST_ORDER = 3, MOST_PROBES = 14 };

struct setup {
    enum gear gear;
    unsigned parameter; /* K or the number of probes; 0 leaves it to the planner */
};

struct bench {
    struct bytes text;
    struct model model;
    uint8_t *block;
    struct bytes pattern;
    uint64_t occurrences; /* as the first gear counted them */
};

/* Overrides the gearbox's choice. */
static void force(struct gearbox *gearbox, struct setup setup) {
    if (setup.gear != GEAR_SKIP || setup.parameter == 0) {
        return;
    }
    const struct span window = gearbox->plan->window;
    gearbox->probes = (struct byte_probes){0};
    while (gearbox->probes.count < min_size(setup.parameter, window.end - window.start)) {
        probes_add_rarest(&gearbox->probes, gearbox->literal->pattern, window, &gearbox->model);
    }
    gearbox->lanes_spell = 0;
    gearbox->debt_limit = __builtin_inf();
}

static double search_once(const struct bench *bench, struct setup setup, uint64_t *occurrences) {
    const struct tuning tuning = {.engine = setup.gear == GEAR_SKIP ? ENGINE_AUTO : ENGINE_STRATEGY,
                                  .order = setup.gear == GEAR_SKIP ? 0 : setup.parameter};
    struct literal literal;
    struct scan scan;
    double seconds = -clock_seconds();
    literal_init(&literal, bench->pattern, false, &tuning);
    scan_init(&scan, &literal);
    scan_adapt(&scan, &(struct forecast){&bench->model, bench->text.length});
    force(&scan.gearbox, setup);
    seconds += clock_seconds();

    *occurrences = 0;
    for (size_t offset = 0; offset < bench->text.length; offset += DEFAULT_BLOCK_SIZE) {
        const size_t length = min_size(DEFAULT_BLOCK_SIZE, bench->text.length - offset);
        memcpy(bench->block, bench->text.data + offset, length);
        seconds -= clock_seconds();
        scan_load(&scan, (struct bytes){bench->block, length});
        for (size_t at = 0; scan_next(&scan, at, &at); at++) {
            ++*occurrences;
        }
        seconds += clock_seconds();
    }
    scan_free(&scan);
    literal_free(&literal);
    return seconds;
}

/* The best of a few runs, unless the first is far from mattering. */
static double time_setup(struct bench *bench, struct setup setup, double to_beat) {
    double least = __builtin_inf();
    for (size_t run = 0; run < REPEATS && (run == 0 || least < 1.5 * to_beat); run++) {
        uint64_t occurrences;
        const double seconds = search_once(bench, setup, &occurrences);
        least = seconds < least ? seconds : least;
        if (bench->occurrences != UINT64_MAX && bench->occurrences != occurrences) {
            diag_fatal("the gears disagree");
        }
        bench->occurrences = occurrences;
    }
    return least;
}

/* Tries parameters from the highest down, or from the lowest up for lanes, whose building grows
 * steeply; stops once they are clearly getting worse. */
static double time_best(struct bench *bench, enum gear gear, size_t most, double to_beat) {
    double best = __builtin_inf();
    most = min_size(most, bench->pattern.length);
    for (size_t i = 0; i < most; i++) {
        const struct setup setup = {gear, (unsigned)(gear == GEAR_SKIP ? most - i : i + 1)};
        const double seconds = time_setup(bench, setup, to_beat);
        if (seconds > 1.5 * best) {
            break;
        }
        best = seconds < best ? seconds : best;
    }
    return best;
}

static void sweep_length(struct bench *bench, const char *name, size_t length) {
    enum { AUTO, SKIP, PLANNED_LANES, LANES, BEST, COLUMNS };
    double totals[COLUMNS] = {0};
    struct random random = {length};
    for (size_t i = 0; i < PATTERNS; i++) {
        const size_t start = random_below(&random, bench->text.length - length);
        bench->pattern = bytes_slice(bench->text, start, start + length);
        bench->occurrences = UINT64_MAX;
        double seconds[COLUMNS];
        seconds[AUTO] = time_setup(bench, (struct setup){GEAR_SKIP, 0}, __builtin_inf());
        seconds[SKIP] = time_best(bench, GEAR_SKIP, MOST_PROBES, seconds[AUTO]);
        seconds[PLANNED_LANES] = time_setup(bench, (struct setup){GEAR_LANES, 0}, seconds[AUTO]);
        seconds[LANES] = time_best(bench, GEAR_LANES, HIGHEST_ORDER, seconds[AUTO]);
        seconds[BEST] = seconds[SKIP];
        for (size_t column = SKIP; column < BEST; column++) {
            seconds[BEST] = seconds[column] < seconds[BEST] ? seconds[column] : seconds[BEST];
        }
        for (size_t column = 0; column < COLUMNS; column++) {
            totals[column] += seconds[column];
        }
    }
    printf("%s\t%zu", name, length);
    for (size_t column = 0; column < BEST; column++) {
        printf("\t%.2f", PATTERNS * (double)bench->text.length / totals[column] / 1e9);
    }
    printf("\t%.2f\n", totals[AUTO] / totals[BEST]);
    fflush(stdout);
}

int main(int argc, char **argv) {
    static const size_t lengths[] = {1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 64, 128, 256, 1024};
    FILE *file = argc == 3 ? fopen(argv[2], "rb") : NULL;
    if (!file || !vector_best()->skip_bytes) {
        diag_fatal("usage: sweep NAME FILE, on a processor with vectors");
    }
    uint8_t *text = xmalloc(TEXT_SIZE, 1);
    struct bench bench = {.text = {text, fread(text, 1, TEXT_SIZE, file)},
                          .block = aligned_alloc(4 * KIB, DEFAULT_BLOCK_SIZE)};
    fclose(file);
    struct histogram sample = {0};
    for (size_t offset = 0; offset + 4 * KIB <= bench.text.length; offset += TEXT_SIZE / 16) {
        histogram_add(&sample, bytes_slice(bench.text, offset, offset + 4 * KIB));
    }
    model_from_sample(&bench.model, &sample);
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        sweep_length(&bench, argv[1], lengths[i]);
    }
    free(bench.block);
    free(text);
    return 0;
}

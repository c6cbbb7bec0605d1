/* The counted search, in lanes and out of turn, against the generic algorithm's one cursor. */
#include "unit/unit.h"

#include "base/random.h"
#include "match/counted/counted_search.h"
#include "unit/random_sets.h"

#include <stdlib.h>

enum { TEXT = 90000, LONGEST_PATTERN = 90 };

struct trial {
    struct random random;
    uint8_t text[TEXT];
    uint8_t pattern[LONGEST_PATTERN];
    size_t length;
};

/* Feeds some pieces and joins others, with sizes from one byte to many lanes' worth. */
static void search_in_pieces(struct counted_search *search, struct trial *trial,
                             struct occurrences *found) {
    struct counted_thread *thread = counted_thread_new(search);
    struct counted_block block = {0};
    const size_t longest = (size_t)1 << random_below(&trial->random, 18);
    counted_search_begin(search);
    for (size_t at = 0; at < TEXT;) {
        const size_t length = min_size(1 + random_below(&trial->random, longest), TEXT - at);
        const struct bytes piece = {trial->text + at, length};
        if (random_below(&trial->random, 4) > 0 &&
            counted_search_block(search, thread, piece, at % 2 ? at : 0, &block)) {
            counted_search_join(search, piece, &block, found);
        } else {
            counted_search_feed(search, piece, found);
        }
        at += length;
    }
    counted_search_finish(search, found);
    occurrences_free(&block.found);
    counted_thread_free(thread);
}

static void assert_lists_every_occurrence(const struct trial *trial,
                                          const struct occurrences *found) {
    struct occurrence_reader reader = {found, 0};
    uint64_t listed = 0;
    uint64_t count = 0;
    for (size_t at = 0; at + trial->length <= TEXT; at++) {
        if (memcmp(trial->text + at, trial->pattern, trial->length) == 0) {
            assert_true(occurrence_reader_seek(&reader, count++ > 0 ? listed + 1 : 0, &listed));
            assert_int_equal(listed, at);
        }
    }
    assert_int_equal(found->total, count);
}

static void check(struct trial *trial, enum engine engine) {
    const struct bytes text = {trial->text, TEXT};
    const struct bytes pattern = {trial->pattern, trial->length};
    const unsigned highest_order = trial->length > 20 ? 1 : 3;
    const struct tuning tuning = {
        .engine = engine, .order = 1 + (unsigned)random_below(&trial->random, highest_order)};
    struct histogram sample = {0};
    struct model model;
    histogram_add(&sample, text);
    model_from_sample(&model, &sample);

    const struct strategy_patterns patterns = {
        .string = {trial->pattern, trial->length, LONGEST_PATTERN}};
    struct counted_search *search = counted_search_new(&patterns, &tuning);
    struct occurrences found = {0};
    counted_search_plan(search, &(struct forecast){&model, TEXT}, false);
    search_in_pieces(search, trial, &found);
    assert_lists_every_occurrence(trial, &found);

    if (engine != ENGINE_AUTO) {
        const struct counted_work work = counted_search_work(search, &found);
        struct verifier verifier;
        struct cursor cursor = {0};
        verifier_init(&verifier, pattern, false);
        plan_count(work.plan, &verifier, &cursor, text);
        assert_int_equal(work.accesses, cursor.accesses);
        verifier_free(&verifier);
    }
    occurrences_free(&found);
    counted_search_free(search);
}

static void draw(struct trial *trial, uint8_t *bytes, size_t length, size_t letters) {
    for (size_t i = 0; i < length; i++) {
        bytes[i] = (uint8_t)('a' + random_below(&trial->random, letters));
    }
}

static void take_pattern_from_text(struct trial *trial) {
    const bool is_long = random_below(&trial->random, 4) == 0;
    trial->length = 1 + random_below(&trial->random, is_long ? LONGEST_PATTERN : 12);
    memcpy(trial->pattern, trial->text + random_below(&trial->random, TEXT - trial->length),
           trial->length);
}

static void random_texts_give_the_single_cursors_counts(void **state) {
    (void)state;
    static struct trial trial = {.random = {1}};
    for (size_t round = 0; round < 120; round++) {
        draw(&trial, trial.text, TEXT, 2 + random_below(&trial.random, 20));
        take_pattern_from_text(&trial);
        check(&trial, round % 6 == 0 ? ENGINE_AUTO : ENGINE_DEFAULT);
    }
}

static void periodic_texts_give_the_single_cursors_counts(void **state) {
    (void)state;
    static struct trial trial = {.random = {2}};
    for (size_t round = 0; round < 120; round++) {
        const size_t period = 1 + random_below(&trial.random, 9);
        draw(&trial, trial.text, period, 3);
        for (size_t at = period; at < TEXT; at++) {
            trial.text[at] = trial.text[at - period];
        }
        take_pattern_from_text(&trial);
        if (round % 2) {
            trial.pattern[random_below(&trial.random, trial.length)] ^= 1;
        }
        check(&trial, ENGINE_DEFAULT);
    }
}

/* With none of the pattern's bytes every shift is the longest, so cursors keep their distance. A
 * few occurrences move the true cursor out of step with every guess. */
static void cursors_that_never_meet_give_the_single_cursors_counts(void **state) {
    (void)state;
    static struct trial trial = {.random = {3}};
    for (size_t round = 0; round < 60; round++) {
        memset(trial.text, '.', TEXT);
        trial.length = 2 + random_below(&trial.random, 18);
        draw(&trial, trial.pattern, trial.length, 5);
        for (size_t planted = round % 4; planted > 0; planted--) {
            memcpy(trial.text + random_below(&trial.random, TEXT - trial.length), trial.pattern,
                   trial.length);
        }
        check(&trial, ENGINE_DEFAULT);
    }
}

/* Those of one plain cursor, and of verifying wherever a pattern's first `depth` positions are. */
static uint64_t plain_accesses(const struct pattern_set *set, const struct plan *plan,
                               struct bytes text) {
    uint64_t accesses = generic_count(&plan->machine, text).accesses;
    for (size_t i = 0; i < set->count; i++) {
        const size_t length = set->patterns[i].length;
        for (size_t at = 0; length > plan->window.end && at < text.length; at++) {
            const size_t agreed = agreement(&set->patterns[i], text, at);
            if (agreed >= plan->window.end) {
                accesses +=
                    min_size(min_size(agreed + 1, length), text.length - at) - plan->window.end;
            }
        }
    }
    return accesses;
}

static void check_set(struct trial *trial, const struct strategy_patterns *patterns) {
    const struct bytes text = {trial->text, TEXT};
    struct model model;
    model_from_text(&model, text);
    const struct tuning tuning = {.order = 1};
    const bool is_small = pattern_set_longest(&patterns->set) <= 8;
    struct counted_search *search =
        counted_search_new(patterns, is_small ? &(struct tuning){0} : &tuning);
    struct occurrences found = {0};
    /* A provisional plan verifies nearly everything. */
    counted_search_plan(search, &(struct forecast){&model, TEXT},
                        random_below(&trial->random, 5) == 0);
    search_in_pieces(search, trial, &found);

    struct occurrence_reader reader = {&found, 0};
    uint64_t count = 0;
    for (size_t at = 0; at < TEXT; at++) {
        const size_t here = patterns_at(&patterns->set, text, at);
        uint64_t next;
        assert_int_equal(occurrence_reader_seek(&reader, at, &next) && next == at, here > 0);
        count += here;
    }
    assert_int_equal(found.total, count);
    const struct counted_work work = counted_search_work(search, &found);
    assert_int_equal(work.accesses, plain_accesses(&patterns->set, work.plan, text));
    occurrences_free(&found);
    counted_search_free(search);
}

static void sets_give_every_occurrence_and_the_single_cursors_counts(void **state) {
    (void)state;
    static struct trial trial = {.random = {4}};
    for (size_t round = 0; round < 100; round++) {
        const size_t period = round % 5 == 0 ? 1 + random_below(&trial.random, 9) : TEXT;
        draw(&trial, trial.text, period, 2 + random_below(&trial.random, 12));
        for (size_t at = period; at < TEXT; at++) {
            trial.text[at] = trial.text[at - period];
        }
        const bool is_long = round % 7 == 0;
        struct strategy_patterns patterns = {
            .set = random_set(&trial.random, (struct bytes){trial.text, TEXT},
                              2 + random_below(&trial.random, is_long ? 2 : 7),
                              is_long ? LONGEST_PATTERN : 8, !is_long && round % 2)};
        check_set(&trial, &patterns);
        strategy_patterns_free(&patterns);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_texts_give_the_single_cursors_counts),
        cmocka_unit_test(periodic_texts_give_the_single_cursors_counts),
        cmocka_unit_test(cursors_that_never_meet_give_the_single_cursors_counts),
        cmocka_unit_test(sets_give_every_occurrence_and_the_single_cursors_counts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

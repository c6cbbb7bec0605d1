/* Machines for sets: the strategies and their rivals. */
#include "unit/unit.h"

#include "base/alloc.h"
#include "machine/generic.h"
#include "machine/set/rivals.h"
#include "machine/set/set_strategy.h"
#include "unit/random_sets.h"

enum { SHORT_TEXT = 2000, LONG_TEXT = 400000 };

struct sample {
    struct random random;
    struct model model;
    uint8_t room[LONG_TEXT];
    struct bytes text;
};

/* Letters with unequal odds. */
static void draw_text(struct sample *sample, size_t letters, size_t length) {
    sample->model = (struct model){{0}};
    for (size_t i = 0; i < letters; i++) {
        sample->model.probability['a' + i] =
            2.0 * (double)(i + 1) / (double)(letters * (letters + 1));
    }
    model_draw(&sample->model, &sample->random, sample->room, length);
    sample->text = (struct bytes){sample->room, length};
}

/* Order 0 stands for the Fastest, with every position to choose from. */
static struct machine strategy_for(const struct pattern_set *set, const struct model *model,
                                   unsigned order) {
    struct cut_set cut;
    cut_set_init(&cut, set, SET_MAX_DEPTH);
    const struct set_request request = {&cut,
                                        model,
                                        order ? STRATEGY_HEURISTIC : STRATEGY_FASTEST,
                                        order,
                                        .reads_far = true,
                                        .allowed = STRATEGY_LONGEST_BUILD};
    struct machine machine;
    assert_true(set_strategy_build(&request, &machine, &(struct bounds){0, 0}));
    return machine;
}

static struct machine rival_for(const struct pattern_set *set, enum rival rival) {
    struct cut_set cut;
    cut_set_init(&cut, set, SET_MAX_DEPTH);
    struct machine machine;
    assert_true(rival_build(rival, &cut, &machine));
    return machine;
}

/* These two free the machine. */
static struct run_counts counts_of(struct machine machine, struct bytes text) {
    const struct run_counts counts = generic_count(&machine, text);
    machine_free(&machine);
    return counts;
}

static double speed_of(struct machine machine, const struct model *model) {
    const double speed = strategy_speed(&machine, model);
    machine_free(&machine);
    return speed;
}

static void assert_near(double actual, double expected, double margin) {
    assert_true(actual > expected - margin && actual < expected + margin);
}

static void assert_reads_no_byte_twice(const struct machine *machine, struct bytes text) {
    uint32_t *reads = xcalloc(text.length, sizeof *reads);
    assert_true(generic_trace(machine, text, (struct span){0, text.length}, reads) > 0);
    for (size_t at = 0; at < text.length; at++) {
        assert_true(reads[at] <= 1);
    }
    free(reads);
}

static void every_machine_finds_what_a_naive_search_does(void **state) {
    struct sample *sample = *state;
    for (size_t round = 0; round < 150; round++) {
        draw_text(sample, 2 + round % 4, SHORT_TEXT);
        struct pattern_set set =
            random_set(&sample->random, sample->text, 1 + round % 5, 6, round % 3 == 0);
        uint64_t expected = 0;
        for (size_t at = 0; at < SHORT_TEXT; at++) {
            expected += patterns_at(&set, sample->text, at);
        }
        for (unsigned order = 0; order <= 3; order++) {
            const struct machine machine = strategy_for(&set, &sample->model, order);
            assert_reads_no_byte_twice(&machine, sample->text);
            assert_int_equal(counts_of(machine, sample->text).occurrences, expected);
        }
        for (enum rival rival = 0; rival < RIVAL_COUNT; rival++) {
            assert_int_equal(counts_of(rival_for(&set, rival), sample->text).occurrences, expected);
        }
        pattern_set_free(&set);
    }
}

static void a_set_of_one_string_has_that_strings_optimum(void **state) {
    struct sample *sample = *state;
    for (size_t length = 1; length <= 9; length++) {
        draw_text(sample, 2 + length % 3, length);
        struct pattern_set set = {0};
        pattern_set_add_string(&set, sample->text);
        struct machine alone;
        strategy_build(&(struct strategy_request){sample->text, .model = &sample->model,
                                                  .kind = STRATEGY_FASTEST},
                       &alone);
        assert_near(speed_of(strategy_for(&set, &sample->model, 0), &sample->model),
                    speed_of(alone, &sample->model), 1e-5);
        pattern_set_free(&set);
    }
}

/* From 2 to 4 strings, of `length` letters or one more. */
static struct pattern_set draw_strings(struct sample *sample, size_t length) {
    struct pattern_set set = {0};
    for (size_t count = 2 + random_below(&sample->random, 3); set.count < count;) {
        const size_t start = random_below(&sample->random, SHORT_TEXT - length);
        pattern_set_add_string(&set, bytes_slice(sample->text, start, start + length + start % 2));
    }
    pattern_set_drop_repeats(&set);
    return set;
}

static void order_3_is_near_the_optimum_and_never_above_it(void **state) {
    enum { ROUNDS = 30 };
    struct sample *sample = *state;
    double shares = 0;
    for (size_t round = 0; round < ROUNDS; round++) {
        draw_text(sample, 4, SHORT_TEXT);
        struct pattern_set set = draw_strings(sample, 4 + round % 3);
        const double share = speed_of(strategy_for(&set, &sample->model, 3), &sample->model) /
                             speed_of(strategy_for(&set, &sample->model, 0), &sample->model);
        assert_true(share < 1 + 1e-5);
        shares += share;
        pattern_set_free(&set);
    }
    assert_true(shares / ROUNDS >= 0.97);
}

static void order_3_runs_as_predicted_and_reads_less_than_any_rival(void **state) {
    struct sample *sample = *state;
    for (size_t round = 0; round < 12; round++) {
        draw_text(sample, round % 2 ? 4 : 20, LONG_TEXT);
        struct pattern_set set = draw_strings(sample, 3 + round / 2);
        const struct machine machine = strategy_for(&set, &sample->model, 3);
        const double predicted = strategy_speed(&machine, &sample->model);
        const uint64_t accesses = counts_of(machine, sample->text).accesses;
        assert_near(predicted * (double)accesses / LONG_TEXT, 1, 0.02);
        for (enum rival rival = 0; rival < RIVAL_COUNT; rival++) {
            assert_true(accesses < counts_of(rival_for(&set, rival), sample->text).accesses);
        }
        pattern_set_free(&set);
    }
}

/* The patterns are abc and bcd, and the text is xxcabcd. Set Horspool reads c and x and shifts by
 * 1, then a and shifts by 2, then c, b and a and shifts by 1, then d, c and b. SBOM reads c and x
 * and shifts by 2, then b, a and c and shifts by 1, and then reads each occurrence twice. */
static void the_rivals_read_what_their_definitions_say(void **state) {
    (void)state;
    static const uint64_t accesses[RIVAL_COUNT] = {7, 9, 17};
    struct pattern_set set = {0};
    pattern_set_add_string(&set, bytes_of("abc"));
    pattern_set_add_string(&set, bytes_of("bcd"));
    for (enum rival rival = 0; rival < RIVAL_COUNT; rival++) {
        assert_int_equal(counts_of(rival_for(&set, rival), bytes_of("xxcabcd")).accesses,
                         accesses[rival]);
    }
    pattern_set_free(&set);
}

int main(void) {
    static struct sample sample = {.random = {1}};
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(every_machine_finds_what_a_naive_search_does, &sample),
        cmocka_unit_test_prestate(a_set_of_one_string_has_that_strings_optimum, &sample),
        cmocka_unit_test_prestate(order_3_is_near_the_optimum_and_never_above_it, &sample),
        cmocka_unit_test_prestate(order_3_runs_as_predicted_and_reads_less_than_any_rival, &sample),
        cmocka_unit_test(the_rivals_read_what_their_definitions_say),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

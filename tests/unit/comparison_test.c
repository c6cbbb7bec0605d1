#include "measure/comparison.h"
#include "output/report/report.h"
#include "unit/machines.h"

#include <stdlib.h>

#define TEXT_LENGTH (300 * KIB)

static struct comparison *compare(const struct query *query, struct bytes text, size_t piece_size,
                                  size_t repeats) {
    struct model model;
    model_from_text(&model, text);
    struct strategy_patterns patterns = {0};
    assert_null(strategy_patterns_from_query(&patterns, query));
    struct comparison *comparison = comparison_new(&patterns, &query->tuning);
    strategy_patterns_free(&patterns); /* one string is copied */
    for (size_t i = 0; i < repeats; i++) {
        comparison_begin(comparison, &(struct forecast){&model, text.length});
        for (size_t at = 0; at < text.length; at += piece_size) {
            comparison_feed(comparison,
                            bytes_slice(text, at, min_size(text.length, at + piece_size)));
        }
        comparison_end(comparison);
    }
    return comparison;
}

static void check_length(size_t length, struct random *random) {
    uint8_t *pattern_room = xmalloc(length, 1);
    uint8_t *room = xmalloc(TEXT_LENGTH, 1);
    const struct bytes pattern = random_word(random, pattern_room, length, "ab.(");
    const struct bytes text = tempting_text(random, room, TEXT_LENGTH, pattern);
    const struct query query = {.patterns = &pattern, .pattern_count = 1, .rules.eol = '\n'};
    struct comparison *whole = compare(&query, text, text.length, 1);
    struct comparison *cut = compare(&query, text, 7, 2);
    const struct comparison_result once = comparison_result(whole);
    const struct comparison_result twice = comparison_result(cut);
    const size_t occurrences = count_occurrences(pattern, text);
    assert_true(once.agree && twice.agree && occurrences > 0);
    assert_int_equal(twice.bytes, 2 * text.length);
    size_t ran = 0;
    for (size_t i = 0; i < once.row_count; i++) {
        if (!once.rows[i].skipped) {
            assert_int_equal(once.rows[i].occurrences, occurrences);
            assert_int_equal(twice.rows[i].occurrences, 2 * occurrences);
            assert_int_equal(twice.rows[i].accesses, 2 * once.rows[i].accesses);
            ran++;
        }
    }
    assert_true(ran >= 10);
    comparison_free(whole);
    comparison_free(cut);
    free(room);
    free(pattern_room);
}

static void all_find_every_occurrence_however_the_text_is_cut(void **state) {
    (void)state;
    static const size_t lengths[] = {1, 2, 3, 9, 21, 65, 40000};
    struct random random = {1};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        check_length(lengths[i], &random);
    }
}

static void case_is_ignored_on_request(void **state) {
    (void)state;
    const struct bytes pattern = bytes_of("aBa");
    for (unsigned ignore = 0; ignore < 2; ignore++) {
        const struct query query = {
            .patterns = &pattern, .pattern_count = 1, .ignore_case = ignore};
        struct comparison *comparison = compare(&query, bytes_of("ABABA aBa"), 2, 1);
        const struct comparison_result result = comparison_result(comparison);
        assert_true(result.agree);
        assert_int_equal(result.rows[0].occurrences, ignore ? 3 : 1);
        comparison_free(comparison);
    }
}

static void only_rows_that_ran_must_agree(void **state) {
    (void)state;
    const struct comparison_row rows[] = {
        {.occurrences = 4}, {.skipped = "too short"}, {.occurrences = 4}, {.occurrences = 5}};
    assert_true(comparison_rows_agree(rows, 3));
    assert_false(comparison_rows_agree(rows, 4));
}

static void what_was_not_counted_is_null(void **state) {
    (void)state;
    const struct comparison_row rows[] = {
        {.algorithm = "x", .occurrences = 1, .counts_accesses = true, .accesses = 4, .seconds = 2},
        {.algorithm = "y", .counts_accesses = true},
        {.algorithm = "z", .skipped = "why"},
    };
    struct buffer out = {0};
    comparison_table_print(&(struct comparison_result){rows, COUNT_OF(rows), 10, .agree = true},
                           REPORT_JSON, &out);
    assert_string_equal(
        buffer_text(&out),
        "[\n  {\"algorithm\":\"x\",\"occurrences\":1,\"accesses\":4,\"speed\":2.500000,"
        "\"seconds\":2.000000,\"setup_seconds\":0.000000},\n"
        "  {\"algorithm\":\"y\",\"occurrences\":0,\"accesses\":0,\"speed\":null,"
        "\"seconds\":0.000000,\"setup_seconds\":0.000000},\n"
        "  {\"algorithm\":\"z\",\"occurrences\":null,\"accesses\":null,\"speed\":null,"
        "\"seconds\":null,\"setup_seconds\":null,\"skipped\":\"why\"}\n]\n");
    buffer_free(&out);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_find_every_occurrence_however_the_text_is_cut),
        cmocka_unit_test(case_is_ignored_on_request),
        cmocka_unit_test(only_rows_that_ran_must_agree),
        cmocka_unit_test(what_was_not_counted_is_null),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

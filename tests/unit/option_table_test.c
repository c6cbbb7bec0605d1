#include "unit/unit.h"

#include "base/alloc.h"
#include "cli/options/option_value.h"

#include <stdlib.h>

enum { LIMIT = OPTION_LONG_ONLY, LINGER = OPTION_LONG_ONLY };

static void record(void *context, const struct option_spec *option, const char *value) {
    buffer_printf(context, "%s%s%s ", option->name ? option->name : "?", value ? "=" : "",
                  value ? value : "");
}

static const struct option_spec old_options[] = {
    OPTION_FLAG('n', "number", "number the lines", .alias = "numero"),
    OPTION_VALUE('C', "context", "NUM", "show context"),
    OPTION_OPTIONAL(LIMIT, "limit", "HOW", "a description so long that it has to be wrapped",
                    .choices = "soft|softer|hard"),
    OPTION_FLAG('y', NULL, NULL),
};
static const struct option_spec new_options[] = {
    OPTION_FLAG(LINGER, "linger", "wait", .age = SINCE_0_1),
};
static const struct option_group *const groups[] = {
    &(const struct option_group){"Old", old_options, COUNT_OF(old_options), record},
    &(const struct option_group){"New", new_options, COUNT_OF(new_options), record},
};
static const struct option_table table = {
    "demo", "Usage: demo\n", "The end.\n", groups, COUNT_OF(groups), 'C', NULL, NULL};
static const struct option_spec *const limit = &old_options[2];

/* Compares the options seen, a bar and the operands with what is expected. */
static void assert_parses(const char *arguments, const char *expected) {
    struct buffer line = {0};
    buffer_printf(&line, "demo %s", arguments);
    char *argv[16] = {0};
    int argc = 0;
    for (char *word = strtok((char *)line.data, " "); word; word = strtok(NULL, " ")) {
        argv[argc++] = word;
    }
    struct buffer seen = {0};
    int operand = options_parse(&table, argc, argv, &seen);
    buffer_append_text(&seen, "|");
    for (; operand < argc; operand++) {
        buffer_printf(&seen, " %s", argv[operand]);
    }
    assert_string_equal(buffer_text(&seen), expected);
    buffer_free(&seen);
    buffer_free(&line);
}

static void options_may_follow_operands(void **state) {
    (void)state;
    assert_parses("a -n b -C 3 - -- -y", "number context=3 | a b - -y");
}

static void an_optional_value_needs_an_equals_sign(void **state) {
    (void)state;
    assert_parses("--limit hard --limit=soft", "limit limit=soft | hard");
}

static void digits_of_one_argument_make_one_number(void **state) {
    (void)state;
    assert_parses("-12", "context=12 |");
    assert_parses("-1 -2", "context=1 context=2 |");
    assert_parses("-1n23", "context=1 number context=23 |");
    assert_parses("a -123 b -45", "context=123 context=45 | a b");
    assert_parses("-n - -12", "number context=12 | -");
    assert_parses("-C -5 -12", "context=-5 context=12 |");
}

static void a_newer_option_spoils_no_abbreviation(void **state) {
    (void)state;
    assert_parses("--l --li=hard --lin --num", "limit limit=hard linger number |");
}

static void numbers_saturate_and_sizes_take_units(void **state) {
    (void)state;
    assert_int_equal(option_count(limit, "+007", 0, 7), 7);
    assert_int_equal(option_count(limit, "99999999999999999999", 0, UINT64_MAX), UINT64_MAX);
    assert_int_equal(option_size(limit, "12", 0, UINT64_MAX), 12);
    assert_int_equal(option_size(limit, "2k", 0, UINT64_MAX), 2048);
    assert_int_equal(option_size(limit, "3MiB", 0, UINT64_MAX), 3 * MIB);
    assert_int_equal(option_size(limit, "5GB", 0, UINT64_MAX), 5 * GIB);
    assert_int_equal(option_size(limit, "16777216T", 0, UINT64_MAX), UINT64_MAX);
}

static void an_exact_choice_beats_a_longer_one(void **state) {
    (void)state;
    assert_int_equal(option_choice(limit, NULL), 0);
    assert_int_equal(option_choice(limit, "soft"), 0);
    assert_int_equal(option_choice(limit, "softe"), 1);
    assert_int_equal(option_choice(limit, "h"), 2);
}

static void help_is_grouped_and_wrapped_and_omits_the_obsolete(void **state) {
    (void)state;
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    options_print_help(&table, out);
    assert_int_equal(fclose(out), 0);
    assert_string_equal(
        text, "Usage: demo\n"
              "\nOld:\n"
              "  -n, --number, --numero      number the lines\n"
              "  -C, --context=NUM           show context\n"
              "      --limit[=HOW]           a description so long that it has to be wrapped:\n"
              "                              soft, softer or hard\n"
              "\nNew:\n"
              "      --linger                wait\n"
              "\nThe end.\n");
    free(text);
}

int main(void) {
    unsetenv("POSIXLY_CORRECT");
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(options_may_follow_operands),
        cmocka_unit_test(an_optional_value_needs_an_equals_sign),
        cmocka_unit_test(digits_of_one_argument_make_one_number),
        cmocka_unit_test(a_newer_option_spoils_no_abbreviation),
        cmocka_unit_test(numbers_saturate_and_sizes_take_units),
        cmocka_unit_test(an_exact_choice_beats_a_longer_one),
        cmocka_unit_test(help_is_grouped_and_wrapped_and_omits_the_obsolete),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

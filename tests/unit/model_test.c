#include "machine/symbol.h"
#include "unit/machines.h"

static void a_histogram_counts_every_byte_at_every_length(void **state) {
    (void)state;
    static uint8_t text[5000];
    struct random random = {1};
    for (size_t at = 0; at < sizeof text; at++) {
        text[at] = (uint8_t)random_next(&random);
    }
    static const size_t lengths[] = {0, 1, 1023, 1024, 1027, 5000};
    struct histogram histogram = {0};
    struct histogram expected = {0};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        histogram_add(&histogram, (struct bytes){text, lengths[i]});
        for (size_t at = 0; at < lengths[i]; at++) {
            expected.count[text[at]]++;
            expected.total++;
        }
        assert_memory_equal(&histogram, &expected, sizeof expected);
    }
}

static void a_sample_rules_out_no_byte(void **state) {
    (void)state;
    struct histogram sample = {0};
    struct model model;
    model_from_sample(&model, &sample);
    assert_near(model.probability['x'], 1.0 / 256, 1e-15);
    sample.count['a'] = 30000;
    sample.count['b'] = 10000;
    sample.total = 40000;
    model_from_sample(&model, &sample);
    double sum = 0;
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        assert_true(model.probability[byte] > 0);
        sum += model.probability[byte];
    }
    assert_near(sum, 1, 1e-12);
    assert_near(model.probability['a'], 0.75, 1e-3);
}

static void a_drawn_text_follows_the_model(void **state) {
    (void)state;
    static uint8_t text[100000];
    const struct model model = model_of("\\x00=0.1,m=0.6,n=0,\\xff=0.3");
    model_draw(&model, &(struct random){2}, text, sizeof text);
    struct model found;
    model_from_text(&found, (struct bytes){text, sizeof text});
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        assert_near(found.probability[byte], model.probability[byte], model.probability[byte] / 20);
    }
}

static void every_symbol_reads_back_as_it_is_written(void **state) {
    (void)state;
    for (unsigned byte = 0; byte < BYTE_VALUES; byte++) {
        struct buffer list = {0};
        symbol_append(&list, (uint8_t)byte);
        buffer_append_text(&list, "=1");
        assert_near(model_of(buffer_text(&list)).probability[byte], 1, 0);
        buffer_free(&list);
    }
}

#define LITERAL(text)                                                                              \
    { (const uint8_t *)(text), sizeof(text) - 1 }

static void files_are_read_as_people_save_them(void **state) {
    (void)state;
    static const struct bytes files[] = {
        LITERAL("a 0.25\nb 0.75\n"),
        LITERAL("\xef\xbb\xbf"
                "a\t0.25\r\n\r\n  b , .75 \r\n"),
        LITERAL("\n\na,2.5e-1,\r,,\rb=0.75"),
        LITERAL("\xff\xfe"
                "a\0 \0.\0"
                "2\0"
                "5\0\n\0b\0 \0.\0"
                "7\0"
                "5\0"),
        LITERAL("\xfe\xff\0a\0 \0.\0"
                "2\0"
                "5\0\n\0b\0 \0.\0"
                "7\0"
                "5"),
    };
    const struct model expected = model_of("a=0.25, b=0.75");
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        struct model model;
        assert_true(model_parse(&model, files[i], MODEL_FILE, &(struct buffer){0}));
        assert_memory_equal(&model, &expected, sizeof model);
    }
}

static void rounded_probabilities_are_scaled(void **state) {
    (void)state;
    assert_near(model_of("a=0.33,b=0.33,c=0.33").probability['b'], 1.0 / 3, 1e-15);
}

static void a_fault_is_named_with_its_entry(void **state) {
    (void)state;
    static const struct {
        enum model_syntax syntax;
        const char *text;
        const char *message;
    } cases[] = {
        {MODEL_LIST, "a=1,b=-0.1", "entry 2, 'b=-0.1': the probability is negative"},
        {MODEL_LIST, "a=0.5,\\x61=0.5", "entry 2, '\\\\x61=0.5': the symbol is repeated"},
        {MODEL_LIST, "a=0.5,b=0.6", "the probabilities sum to 1.1, not 1"},
        {MODEL_LIST, "", "the probabilities sum to 0, not 1"},
        {MODEL_LIST, "a=nan", "entry 1, 'a=nan': the probability is not a number"},
        {MODEL_LIST, "a=1e999", "entry 1, 'a=1e999': the probability is more than 1"},
        {MODEL_LIST, "a=", "entry 1, 'a=': the probability is not a number"},
        {MODEL_LIST, "ab=1", "entry 1, 'ab=1': expected SYMBOL=PROBABILITY"},
        {MODEL_LIST, "\\xg0=1", "entry 1, '\\\\xg0=1': expected a symbol"},
        {MODEL_FILE, "a 0.5\r\n\r\na 0.5", "line 3, 'a 0.5': the symbol is repeated"},
        {MODEL_FILE, "a 0,5", "line 1, 'a 0,5': the probability is not a number"},
        {MODEL_FILE, "\xc3\xa9 1", "line 1, '\xc3\xa9 1': expected a symbol of one byte"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct model model;
        struct buffer error = {0};
        assert_false(model_parse(&model, bytes_of(cases[i].text), cases[i].syntax, &error));
        error.length = min_size(error.length, strlen(cases[i].message));
        assert_string_equal(buffer_text(&error), cases[i].message);
        buffer_free(&error);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_histogram_counts_every_byte_at_every_length),
        cmocka_unit_test(a_sample_rules_out_no_byte),
        cmocka_unit_test(a_drawn_text_follows_the_model),
        cmocka_unit_test(every_symbol_reads_back_as_it_is_written),
        cmocka_unit_test(files_are_read_as_people_save_them),
        cmocka_unit_test(rounded_probabilities_are_scaled),
        cmocka_unit_test(a_fault_is_named_with_its_entry),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

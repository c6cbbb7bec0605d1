/* Sets of words on texts long enough to reach every filter and every change between them. */
#include "unit/unit.h"

#include "base/alloc.h"
#include "match/boundary.h"
#include "match/engines.h"
#include "match/lines.h"
#include "match/set/set_filter.h"
#include "unit/guarded_text.h"

enum { MOST_STRINGS = 1500, LONGEST_STRING = 40 };

static const char *const alphabets[] = {
    "eeettaaoinshrdlu    \n", "abcABC_1 ,\n", "acgt", "ab \r\n", "ab\xc3\xa9\xd0\xb6  -\n", ""};

struct trial {
    struct random random;
    struct bytes text;
    struct query query;
    struct bytes strings[MOST_STRINGS];
    uint8_t storage[MOST_STRINGS][LONGEST_STRING];
    size_t count;
    uint8_t longest_at[GUARDED_ROOM]; /* per offset, the length of the longest match there, or 0 */
};

static size_t draw(struct trial *trial, size_t bound) {
    return random_below(&trial->random, bound);
}

/* A piece of one line of the text, often with a flaw. A word is cut at a space or a CR. */
static void draw_string(struct trial *trial, size_t length, bool is_word, const char *alphabet) {
    const struct bytes text = trial->text;
    size_t start = draw(trial, text.length);
    while (is_word && start > 0 && ascii_is_letter(text.data[start - 1])) {
        start--;
    }
    uint8_t *string = trial->storage[trial->count];
    length = min_size(length, text.length - start);
    memcpy(string, text.data + start, length);
    if (draw(trial, 2)) {
        fill_randomly(&trial->random, string + draw(trial, length), 1, alphabet);
    }
    size_t end = 0;
    while (end < length && string[end] != '\n' && !(is_word && strchr(" \r", string[end]))) {
        end++;
    }
    if (end > 0 && (!is_word || ascii_is_letter(string[0]))) {
        trial->strings[trial->count++] = (struct bytes){string, end};
    }
}

static void find_naively(struct trial *trial) {
    static uint8_t folded[GUARDED_ROOM];
    const struct bytes text = trial->text;
    const bool folds = trial->query.ignore_case;
    memset(trial->longest_at, 0, text.length);
    for (size_t at = 0; at < text.length; at++) {
        folded[at] = folds ? ascii_lower(text.data[at]) : text.data[at];
    }
    /* The strings in lists by their first byte, which keeps this quick. */
    size_t first[BYTE_VALUES] = {0};
    size_t next[MOST_STRINGS + 1];
    for (size_t i = 0; i < trial->count; i++) {
        const uint8_t byte = trial->strings[i].data[0];
        size_t *head = &first[folds ? ascii_lower(byte) : byte];
        next[i + 1] = *head;
        *head = i + 1;
    }
    for (size_t at = 0; at < text.length; at++) {
        for (size_t i = first[folded[at]]; i > 0; i = next[i]) {
            const struct bytes string = trial->strings[i - 1];
            size_t same = 1;
            while (same < string.length && at + same < text.length &&
                   folded[at + same] ==
                       (folds ? ascii_lower(string.data[same]) : string.data[same])) {
                same++;
            }
            if (same == string.length && same > trial->longest_at[at] &&
                boundary_accepts(trial->query.extent, &trial->query.rules, text,
                                 (struct span){at, at + same})) {
                trial->longest_at[at] = (uint8_t)same;
            }
        }
    }
}

static void draw_trial(struct trial *trial, size_t text_length, size_t most_strings) {
    const struct vector_kernels *levels[MAX_VECTOR_LEVELS];
    setenv("KGREP_CPU", levels[draw(trial, vector_levels(levels))]->name, 1);
    const char *alphabet = alphabets[draw(trial, COUNT_OF(alphabets))];
    uint8_t *text = guarded_text(text_length);
    fill_randomly(&trial->random, text, text_length, alphabet);
    text[text_length - 1] = '\n';
    trial->text = (struct bytes){text, text_length};
    trial->query =
        (struct query){.ignore_case = draw(trial, 3) == 0,
                       .extent = draw(trial, 2)   ? EXTENT_ANY
                                 : draw(trial, 3) ? EXTENT_WORD
                                                  : EXTENT_LINE,
                       .rules = {.eol = '\n', .crlf = draw(trial, 2), .utf8 = draw(trial, 2)}};
    const size_t shortest = 1 + draw(trial, 9);
    const size_t spread = 1 + draw(trial, draw(trial, 2) ? 6 : LONGEST_STRING - 9);
    const bool words = trial->query.extent != EXTENT_ANY && draw(trial, 3);
    trial->count = 0;
    for (size_t tries = 1 + draw(trial, most_strings); tries > 0; tries--) {
        draw_string(trial, shortest + draw(trial, spread), words, alphabet);
    }
    find_naively(trial);
}

static size_t next_match(const struct trial *trial, size_t from) {
    while (from < trial->text.length && trial->longest_at[from] == 0) {
        from++;
    }
    return from;
}

static void check_finder(struct trial *trial, struct finder *finder, bool by_lines) {
    const struct bytes text = trial->text;
    finder_load(finder, text);
    for (size_t from = 0; from < text.length;) {
        const size_t start = next_match(trial, from);
        struct span match;
        const enum find_result result = by_lines ? finder->find_line(finder, from, &match.start)
                                                 : finder->find_match(finder, from, &match);
        assert_int_equal(result, start < text.length ? FIND_FOUND : FIND_NONE);
        if (result == FIND_NONE) {
            return;
        }
        if (by_lines) {
            from = line_end(text, start, '\n');
            assert_int_equal(line_end(text, match.start, '\n'), from);
        } else {
            assert_int_equal(match.start, start);
            assert_int_equal(match.end, start + trial->longest_at[start]);
            from = start + 1;
        }
    }
}

static void check_trial(struct trial *trial) {
    struct matcher *matcher = set_matcher_new(&trial->query, trial->strings, trial->count);
    struct finder *finder = finder_new(matcher);
    /* Half of the models are wrong about the text, so that the filter has to change. */
    struct histogram sample = {0};
    struct model model;
    histogram_add(&sample, draw(trial, 2) ? trial->text : bytes_of("zzzzzzzzzzzzzzzzzzzzzzzzzzz"));
    model_from_sample(&model, &sample);
    for (size_t by_lines = 0; by_lines < 2; by_lines++) {
        finder_adapt(finder, &(struct forecast){.model = &model});
        check_finder(trial, finder, by_lines);
    }
    finder_free(finder);
    matcher_free(matcher);
}

static void sets_are_found_as_naively(void **state) {
    struct trial *trial = *state;
    for (size_t i = 0; i < 400; i++) {
        const bool many = i % 8 == 1;
        draw_trial(trial, 1 + draw(trial, i % 4 == 0 ? 100000 : 12000), many ? MOST_STRINGS : 90);
        check_trial(trial);
    }
}

/* Nearly every window starts like a string, so the search tries each remedy and then no filter. */
static void a_text_that_defeats_every_filter_loses_no_match(void **state) {
    enum { LENGTH = 250000 };
    struct trial *trial = *state;
    uint8_t *text = guarded_text(LENGTH);
    memset(text, 'a', LENGTH);
    for (size_t i = 0; i < 30; i++) {
        text[draw(trial, LENGTH)] = (uint8_t) "bc\n"[i % 3];
    }
    text[LENGTH - 1] = '\n';
    trial->text = (struct bytes){text, LENGTH};
    trial->query = (struct query){.rules.eol = '\n'};
    trial->strings[0] = bytes_of("aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaab");
    trial->strings[1] = bytes_of("ca");
    trial->count = 2;
    find_naively(trial);
    check_trial(trial);
}

/* Given every window as a candidate, it must keep the matches and remove most of the others. */
static void the_prefix_check_keeps_every_match(void **state) {
    enum { WORDS = 40 };
    static struct candidates list;
    struct trial *trial = *state;
    size_t removed = 0;
    size_t removable = 0;
    for (size_t i = 0; i < 300; i++) {
        draw_trial(trial, WORDS * WORD_WINDOWS + LONGEST_PREFIX, 60);
        struct prefix_check check;
        prefix_check_build(&check, trial->strings, trial->count, &trial->query);
        for (size_t word = 0; word < WORDS; word++) {
            list.words[word].bits = UINT64_MAX;
        }
        candidates_gather(&list, 0, WORDS);
        removed += trial->count > 0 ? prefix_check_run(&check, trial->text.data, &list) : 0;
        for (size_t at = 0, candidate = 0; at < list.end; at++) {
            if (trial->longest_at[at] > 0) {
                assert_true(candidates_seek(&list, at, &candidate));
                assert_int_equal(candidate, at);
            } else {
                removable++;
            }
        }
        prefix_check_free(&check);
    }
    assert_in_range(removed, removable * 9 / 10, removable);
}

/* Too many strings for lanes alone: the short ones stay in lanes and the long ones go to grams. */
static void a_large_list_of_mixed_lengths_is_shared_among_the_filters(void **state) {
    enum { COUNT = 14000, PITCH = 17 };
    struct trial *trial = *state;
    uint8_t *text = guarded_text((size_t)COUNT * PITCH);
    fill_randomly(&trial->random, text, (size_t)COUNT * PITCH, "abcdefghijklmnopqrstuvwxyz");
    struct bytes *strings = xmalloc(COUNT, sizeof *strings);
    for (size_t i = 0; i < COUNT; i++) {
        text[i * PITCH] = 'X';
        strings[i] = (struct bytes){text + i * PITCH, i % 10 == 0 ? 3 + i / 10 % 4 : 7 + i % 10};
    }
    const struct query query = {.rules.eol = '\n'};
    static struct filter_tables tables;
    static struct set_filter filter = {.tables = &tables};
    filter_tables_build(&tables, strings, COUNT, &query);
    assert_true(tables.lanes && tables.grams.tiers_in_use == 1 && !tables.exact);
    set_filter_adapt(&filter, NULL);
    size_t unfiltered = 0;
    for (size_t at = 0; unfiltered == 0; at += PITCH) {
        assert_int_equal(
            set_filter_next(&filter, (struct bytes){text, (size_t)COUNT * PITCH}, at, &unfiltered),
            at);
    }
    filter_tables_free(&tables);
    free(strings);
}

int main(void) {
    static struct trial trial = {.random = {1}};
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(sets_are_found_as_naively, &trial),
        cmocka_unit_test_prestate(a_text_that_defeats_every_filter_loses_no_match, &trial),
        cmocka_unit_test_prestate(the_prefix_check_keeps_every_match, &trial),
        cmocka_unit_test_prestate(a_large_list_of_mixed_lengths_is_shared_among_the_filters,
                                  &trial),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

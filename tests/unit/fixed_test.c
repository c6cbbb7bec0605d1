/* Fixed strings in every method and at every vector level, against a naive search. */
#include "unit/unit.h"

#include "base/alloc.h"
#include "match/boundary.h"
#include "match/literal/literal_search.h"
#include "match/planner.h"
#include "unit/guarded_text.h"

static const char *const alphabets[] = {"ab", "aaaaaaab", "acgt", "abAB _\n", "etaoin shr\n", ""};

enum { MOST_PATTERNS = 200, LONGEST_PATTERN = 300 };

struct trial {
    struct random random;
    const char *alphabet;
    struct bytes text;
    struct model model;
    struct query query;
    struct bytes patterns[MOST_PATTERNS];
    uint8_t storage[MOST_PATTERNS][LONGEST_PATTERN];
};

static size_t draw(struct trial *trial, size_t bound) {
    return random_below(&trial->random, bound);
}

/* Random, or periodic with a few flaws: the latter is full of overlaps and near misses. */
static void draw_text(struct trial *trial, size_t length) {
    uint8_t *text = guarded_text(length);
    trial->alphabet = alphabets[draw(trial, COUNT_OF(alphabets))];
    fill_randomly(&trial->random, text, length, trial->alphabet);
    const size_t period = draw(trial, 2) ? 1 + draw(trial, 7) : length;
    for (size_t i = period; i < length; i++) {
        text[i] = draw(trial, 200) ? text[i % period] : text[i];
    }
    text[length - 1] = '\n';
    trial->text = (struct bytes){text, length};

    /* Half of the models are wrong about the text. */
    struct histogram sample = {0};
    histogram_add(&sample, draw(trial, 2) ? trial->text : bytes_of("zzzzzzzzzzzzzzzb"));
    model_from_sample(&trial->model, &sample);
}

static void draw_pattern(struct trial *trial, size_t length) {
    uint8_t *pattern = trial->storage[trial->query.pattern_count];
    length = min_size(length, trial->text.length);
    memcpy(pattern, trial->text.data + draw(trial, trial->text.length - length + 1), length);
    if (length > 0 && draw(trial, 3) == 0) {
        fill_randomly(&trial->random, pattern + draw(trial, length), 1, trial->alphabet);
    }
    for (size_t i = 0; i < length; i++) {
        pattern[i] = pattern[i] == '\n' ? 'b' : pattern[i];
    }
    trial->patterns[trial->query.pattern_count++] = (struct bytes){pattern, length};
}

static void draw_query(struct trial *trial) {
    const struct vector_kernels *levels[MAX_VECTOR_LEVELS];
    setenv("KGREP_CPU", levels[draw(trial, vector_levels(levels))]->name, 1);
    trial->query = (struct query){
        .patterns = trial->patterns,
        .ignore_case = draw(trial, 3) == 0,
        .extent = draw(trial, 3) ? EXTENT_ANY : EXTENT_WORD + (enum extent)draw(trial, 2),
        .rules = {.eol = '\n'},
        .tuning = {.engine = draw(trial, 3) ? ENGINE_AUTO : ENGINE_STRATEGY,
                   .order = draw(trial, 4) ? 0 : 1 + (unsigned)draw(trial, 2)},
    };
}

static bool occurs_at(const struct trial *trial, struct bytes pattern, size_t at) {
    for (size_t i = 0; i < pattern.length; i++) {
        if (at + i >= trial->text.length) {
            return false;
        }
        const uint8_t seen = trial->text.data[at + i];
        if (trial->query.ignore_case ? ascii_lower(seen) != ascii_lower(pattern.data[i])
                                     : seen != pattern.data[i]) {
            return false;
        }
    }
    return boundary_accepts(trial->query.extent, &trial->query.rules, trial->text,
                            (struct span){at, at + pattern.length});
}

static bool find_naively(const struct trial *trial, size_t from, struct span *match) {
    bool found = false;
    for (size_t at = from; at < trial->text.length && !found; at++) {
        *match = (struct span){at, at};
        for (size_t i = 0; i < trial->query.pattern_count; i++) {
            if (occurs_at(trial, trial->patterns[i], at)) {
                match->end = max_size(match->end, at + trial->patterns[i].length);
                found = true;
            }
        }
    }
    return found;
}

static size_t line_end(const struct trial *trial, size_t inside) {
    return boundary_next_start(EXTENT_LINE, &trial->query.rules, trial->text, inside);
}

/* Mostly steps to the next overlapping match; sometimes jumps ahead, or a little back. */
static void check_matches(struct trial *trial, struct finder *finder) {
    struct span expected = {0, 0};
    struct span actual;
    size_t from = 0;
    while (from < trial->text.length && find_naively(trial, from, &expected)) {
        assert_int_equal(finder->find_match(finder, from, &actual), FIND_FOUND);
        assert_int_equal(actual.start, expected.start);
        assert_int_equal(actual.end, expected.end);
        const size_t move = draw(trial, 50);
        from = move == 0   ? expected.start + draw(trial, 3000)
               : move == 1 ? expected.start - draw(trial, min_size(expected.start, 20) + 1)
                           : expected.start + 1;
    }
    if (from < trial->text.length) {
        assert_int_equal(finder->find_match(finder, from, &actual), FIND_NONE);
    }
}

static void check_lines(const struct trial *trial, struct finder *finder) {
    for (size_t from = 0; from < trial->text.length;) {
        struct span expected;
        size_t inside;
        const bool found = find_naively(trial, from, &expected);
        assert_int_equal(finder->find_line(finder, from, &inside), found ? FIND_FOUND : FIND_NONE);
        if (!found) {
            return;
        }
        from = line_end(trial, expected.start);
        assert_int_equal(line_end(trial, inside), from);
    }
}

static void check_trial(struct trial *trial) {
    struct matcher *matcher = matcher_compile(&trial->query, NULL);
    struct finder *finder = finder_new(matcher);
    finder_adapt(finder, &(struct forecast){&trial->model, draw(trial, 8) ? 0 : 4 * MIB});
    finder_load(finder, trial->text);
    check_matches(trial, finder);
    finder_load(finder, trial->text);
    check_lines(trial, finder);
    finder_free(finder);
    matcher_free(matcher);
}

static void one_string_is_found_as_naively(void **state) {
    struct trial *trial = *state;
    for (size_t i = 0; i < 1200; i++) {
        draw_text(trial, 1 + draw(trial, i % 40 == 0 ? 150000 : i % 2 ? 6000 : 150));
        draw_query(trial);
        draw_pattern(trial, 1 + draw(trial, i % 7 == 0 ? LONGEST_PATTERN : 24));
        check_trial(trial);
    }
}

static void sets_are_found_as_naively(void **state) {
    struct trial *trial = *state;
    for (size_t i = 0; i < 800; i++) {
        const bool large = i % 16 == 1;
        draw_text(trial, 1 + draw(trial, i % 50 == 0 ? 60000 : i % 2 ? 3000 : 150));
        draw_query(trial);
        const size_t shortest = draw(trial, 20);
        for (size_t count = draw(trial, large ? MOST_PATTERNS : 12); count > 0; count--) {
            draw_pattern(trial, shortest + draw(trial, 12));
        }
        check_trial(trial);
    }
}

/* Enough states that most have no row of their own. */
static void a_large_set_finds_each_of_its_strings(void **state) {
    enum { COUNT = 12000, LENGTH = 12 };
    struct trial *trial = *state;
    uint8_t *text = guarded_text((size_t)COUNT * LENGTH);
    fill_randomly(&trial->random, text, (size_t)COUNT * LENGTH, "");
    struct bytes *patterns = xmalloc(COUNT, sizeof *patterns);
    for (size_t i = 0; i < (size_t)COUNT * LENGTH; i++) {
        text[i] = text[i] == '\n' ? 'n' : text[i];
        patterns[i / LENGTH] = (struct bytes){text + i / LENGTH * LENGTH, LENGTH - 1};
    }
    const struct query query = {.patterns = patterns, .pattern_count = COUNT, .rules.eol = '\n'};
    struct matcher *matcher = matcher_compile(&query, NULL);
    struct finder *finder = finder_new(matcher);
    finder_adapt(finder, &(struct forecast){&trial->model, 0});
    finder_load(finder, (struct bytes){text, (size_t)COUNT * LENGTH});
    struct span match = {0, 0};
    for (size_t i = 0; i < COUNT; i++) {
        assert_int_equal(finder->find_match(finder, match.end, &match), FIND_FOUND);
        assert_int_equal(match.start, i * LENGTH);
    }
    finder_free(finder);
    matcher_free(matcher);
    free(patterns);
}

/* Comparing every window afresh would read each byte thousands of times. */
static void a_long_periodic_pattern_takes_linear_accesses(void **state) {
    enum { TEXT = 200000, PATTERN = 5000 };
    struct trial *trial = *state;
    uint8_t *text = guarded_text(TEXT);
    memset(text, 'a', TEXT);
    for (enum engine engine = ENGINE_AUTO; engine <= ENGINE_STRATEGY; engine++) {
        struct literal literal;
        literal_init(&literal, (struct bytes){text, PATTERN}, false,
                     &(struct tuning){.engine = engine});
        struct literal_search search;
        literal_search_init(&search, &literal);
        literal_search_adapt(&search, &(struct forecast){&trial->model, TEXT});
        literal_search_load(&search, (struct bytes){text, TEXT});
        size_t count = 0;
        for (size_t at = 0; literal_search_next(&search, at, &at); at++) {
            count++;
        }
        assert_int_equal(count, TEXT - PATTERN + 1);
        assert_in_range(literal_search_accesses(&search), TEXT, 24 * TEXT);
        literal_search_free(&search);
        literal_free(&literal);
    }
}

int main(void) {
    static struct trial trial = {.random = {1}};
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(one_string_is_found_as_naively, &trial),
        cmocka_unit_test_prestate(sets_are_found_as_naively, &trial),
        cmocka_unit_test_prestate(a_large_set_finds_each_of_its_strings, &trial),
        cmocka_unit_test_prestate(a_long_periodic_pattern_takes_linear_accesses, &trial),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

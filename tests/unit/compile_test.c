#include "unit/unit.h"

#include "base/alloc.h"
#include "base/random.h"
#include "base/utf8.h"
#include "differential/findings.h"
#include "machine/model.h"
#include "match/case/fold_table.h"
#include "match/planner.h"
#include "match/regex/dfa/dfa.h"
#include "match/regex/facts.h"
#include "match/regex/syntax/literals.h"
#include "match/regex/syntax/perl_parser.h"
#include "match/regex/syntax/posix_parser.h"
#include "match/regex/syntax/trim.h"
#include "match/required_strings.h"

#include <locale.h>
#include <stdlib.h>
#include <wctype.h>

static struct query utf8_query(const struct bytes *pattern, enum syntax syntax) {
    return (struct query){.patterns = pattern,
                          .pattern_count = 1,
                          .syntax = syntax,
                          .rules = {.eol = '\n', .utf8 = true}};
}

static void need_utf8_locale(void) {
    assert_non_null(setlocale(LC_CTYPE, "C.UTF-8"));
}

static struct node *parse(const struct query *query, struct charset_pool *pool) {
    if (query->syntax == SYNTAX_PERL) {
        struct perl_pattern parsed = parse_perl(query->patterns[0], query, pool);
        buffer_free(&parsed.source);
        return parsed.tree;
    }
    struct reader reader = {.pattern = query->patterns[0], .query = query};
    struct node *tree = parse_posix(&reader, pool);
    assert_null(reader.fault);
    return tree;
}

/* `expected` has a comma after each literal, and a semicolon after each list of required ones. */
static void check_literals(enum syntax syntax, const char *text, const char *expected) {
    const struct bytes pattern = bytes_of(text);
    const struct query query = utf8_query(&pattern, syntax);
    struct charset_pool pool = {0};
    struct node *tree = parse(&query, &pool);
    trim_start(tree);
    trim_end(tree);
    struct required_literals lists[2] = {0};
    const bool is_equivalent = find_equivalent_literals(tree, &lists[0].strings);
    const size_t count = is_equivalent ? 1 : find_required_literals(tree, lists, COUNT_OF(lists));
    struct buffer joined = {0};
    for (size_t n = 0; n < count; n++) {
        struct literal_list *list = &lists[n].strings;
        for (size_t i = 0; i < list->count; i++) {
            buffer_append(&joined, literal_list_at(list, i));
            buffer_append_byte(&joined, ',');
        }
        buffer_append_text(&joined, is_equivalent ? "" : ";");
        literal_list_free(list);
    }
    assert_string_equal(buffer_text(&joined), expected);
    buffer_free(&joined);
    node_free(tree);
    charset_pool_free(&pool);
}

static void lines_are_found_by_fixed_strings_where_those_suffice(void **state) {
    (void)state;
    check_literals(SYNTAX_EXTENDED, "a\\.b|c{3}", "a.b,ccc,");
    check_literals(SYNTAX_EXTENDED, "gr[ae]ys?!", "grays!,gray!,greys!,grey!,");
    check_literals(SYNTAX_EXTENDED, ".{0,500}(needle|thread)+.*", "needle,thread,");
    check_literals(SYNTAX_PERL, "(?x) a\\x62 \\Q.*\\E # c", "ab.*,");
}

static void the_most_selective_literals_are_required(void **state) {
    (void)state;
    check_literals(SYNTAX_EXTENDED, "[A-Z][a-z]+ Holmes", " Holmes,;");
    check_literals(SYNTAX_EXTENDED, "^a.*(error|warning):", "error:,warning:,;a,;");
    check_literals(SYNTAX_EXTENDED, "x(optional)*y+z.", "x,;y,;");
    check_literals(SYNTAX_BASIC, "\\<word\\>", "word,;");
    check_literals(SYNTAX_PERL, "\\d+(?:ms|sec)(?!onds)", "ms,sec,;");
    check_literals(SYNTAX_PERL, "(?<=id=)\\d+(?=;)", "id=,;;,;");
    check_literals(SYNTAX_EXTENDED, "word|[0-9]+", "");
}

static void check_engine(enum syntax syntax, const char *text, bool is_fixed, bool backtracks) {
    const struct bytes pattern = bytes_of(text);
    const struct query query = utf8_query(&pattern, syntax);
    struct buffer error = {0};
    struct matcher *matcher = matcher_compile(&query, &error);
    assert_non_null(matcher);
    assert_int_equal(strstr(matcher->engine, "dfa") == NULL, is_fixed);
    assert_int_equal(strstr(matcher->engine, "pcre2") != NULL, backtracks);
    matcher_free(matcher);
}

static void only_irregular_expressions_go_to_pcre2(void **state) {
    (void)state;
    need_utf8_locale();
    check_engine(SYNTAX_PERL, "(?i)one|two|\\Qa.b", true, false);
    check_engine(SYNTAX_PERL, "a|ab", false, false);
    check_engine(SYNTAX_PERL, "(*UCP)\\b(?<n>\\d+?)(?:\\p{Lu}|(?i)[a-c]){2,}\\141\\z", false,
                 false);
    check_engine(SYNTAX_PERL, "a(?!b)", false, true);
    check_engine(SYNTAX_PERL, "a++b", false, true);
    check_engine(SYNTAX_EXTENDED, "(a*)*b", false, false);
    check_engine(SYNTAX_EXTENDED, "(a+)\\1", false, true);
}

/* Runs a DFA over random text, and returns the bytes that its table came to. */
static size_t fill_cache(const char *text, const char *letters, size_t cache_size,
                         uint64_t *flushes) {
    const struct bytes pattern = bytes_of(text);
    const struct query query = utf8_query(&pattern, SYNTAX_EXTENDED);
    struct charset_pool pool = {0};
    struct node *tree = parse(&query, &pool);
    struct alphabet alphabet;
    alphabet_init(&alphabet, tree, &query);
    struct dfa *dfa = dfa_new(tree, &alphabet, NFA_FORWARD, false, cache_size);
    struct random random = {1};
    uint32_t state = dfa_start(dfa, pattern, 0);
    for (size_t i = 0; i < 20000; i++) {
        state = dfa_step(dfa, state, (uint8_t)letters[random_below(&random, strlen(letters))]);
    }
    const size_t bytes = dfa->capacity * sizeof *dfa->table;
    *flushes = dfa->flushes;
    dfa_free(dfa);
    alphabet_free(&alphabet);
    node_free(tree);
    charset_pool_free(&pool);
    return bytes;
}

static void the_cache_of_states_is_bounded(void **state) {
    (void)state;
    uint64_t flushes;
    assert_in_range(fill_cache("a[ab]{20}c", "ab", 64 * KIB, &flushes), 1, 64 * KIB);
    assert_true(flushes > 0);
    fill_cache("a[ab]{0,100}c", "ab", 64 * KIB, &flushes);
    assert_int_equal(flushes, 0);
}

static struct finder *finder_for(const struct matcher *matcher) {
    struct model model;
    model_uniform(&model, bytes_of(""));
    struct finder *finder = finder_new(matcher);
    finder_adapt(finder, &(struct forecast){.model = &model, .bytes = MIB});
    return finder;
}

/* Every character that may have case, on a line of its own. */
static void perl_classes_agree_with_pcre2(void **state) {
    (void)state;
    need_utf8_locale();
    static const char *const patterns[] = {"^\\w$", "\\b", "[^\\p{Han}\\d]", "(?i)[k-sà-ÿ]"};
    enum { ABOUT_WORDS = 2 };
    const struct bytes word = bytes_of("[\\p{Alphabetic}\\p{M}\\p{Nd}\\p{Pc}\\x{200c}\\x{200d}]");
    struct buffer text = {0};
    for (uint32_t character = ' '; character < CASED_LIMIT; character++) {
        if (character < 0xd800 || character > 0xdfff) {
            text.length += utf8_encode(character, buffer_reserve(&text, UTF8_MAX_LENGTH));
            buffer_append_byte(&text, '\n');
        }
    }
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        const struct bytes pattern = bytes_of(patterns[i]);
        struct query query = utf8_query(&pattern, SYNTAX_PERL);
        query.rules.unicode = true;
        struct matcher *matcher = matcher_compile(&query, &(struct buffer){0});
        struct finder *finder = finder_for(matcher);
        struct query reference = query;
        reference.patterns = i < ABOUT_WORDS ? &word : &pattern;
        struct findings expected = interpret(&reference, buffer_bytes(&text), false);
        struct findings actual = {0};
        find_in_block(finder, &query, buffer_bytes(&text), 0, ASK_LINES, &actual);
        assert_true(expected.offsets.length > 0 && findings_equal(&expected, &actual));
        buffer_free(&expected.offsets);
        buffer_free(&actual.offsets);
        finder_free(finder);
        matcher_free(matcher);
    }
    buffer_free(&text);
}

/* Every character on a line of its own, against the C library. */
static void classes_agree_with_the_c_library(void **state) {
    (void)state;
    need_utf8_locale();
    static const char *const names[] = {"alpha", "upper", "punct", "space", "print"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct buffer source = {0};
        buffer_printf(&source, "^[[:%s:]]$", names[i]);
        const struct bytes pattern = buffer_bytes(&source);
        const struct query query = utf8_query(&pattern, SYNTAX_EXTENDED);
        struct matcher *matcher = matcher_compile(&query, &source);
        struct finder *finder = finder_for(matcher);
        for (uint32_t character = ' '; character < CASED_LIMIT; character++) {
            uint8_t line[UTF8_MAX_LENGTH + 1];
            const size_t length = utf8_encode(character, line);
            line[length] = '\n';
            finder_load(finder, (struct bytes){line, length + 1});
            size_t inside;
            assert_int_equal(finder->find_line(finder, 0, &inside) == FIND_FOUND,
                             iswctype(character, wctype(names[i])) != 0);
        }
        finder_free(finder);
        matcher_free(matcher);
        buffer_free(&source);
    }
}

/* Returns the character's fold, which must list it as a form. Bounds on the length of a match rest
 * on the last check. */
static uint32_t checked_fold(enum case_rule rule, uint32_t character) {
    const uint32_t folded = case_fold(rule, character);
    if (folded != character) {
        assert_true(character < CASED_LIMIT && folded < CASED_LIMIT);
        assert_true(character < 0x80 || folded >= 0x80 || may_have_wide_form((uint8_t)folded));
        uint32_t forms[MAX_FORMS];
        size_t count = case_forms(rule, folded, forms);
        while (count > 0 && forms[count - 1] != character) {
            count--;
        }
        assert_true(count > 0);
        uint8_t bytes[UTF8_MAX_LENGTH];
        assert_true(utf8_encode(character, bytes) <=
                    LONGEST_FORM_RATIO * utf8_encode(folded, bytes));
    }
    return folded;
}

static void folding_follows_the_capitals(void **state) {
    (void)state;
    need_utf8_locale();
    for (uint32_t character = 0; character <= 0x10ffff; character++) {
        const uint32_t folded = checked_fold(CASE_BY_CAPITAL, character);
        assert_int_equal(folded, case_fold(CASE_BY_CAPITAL, towupper(character)));
        assert_int_equal(towupper(folded), towupper(character));
    }
}

static bool pcre2_takes_as_one_letter(uint32_t a, uint32_t b) {
    struct buffer source = {0};
    buffer_printf(&source, "(?i)\\x{%x}", (unsigned)a);
    const struct bytes pattern = buffer_bytes(&source);
    const struct query query = utf8_query(&pattern, SYNTAX_PERL);
    uint8_t line[UTF8_MAX_LENGTH + 1];
    const size_t length = utf8_encode(b, line);
    line[length] = '\n';
    struct findings findings = interpret(&query, (struct bytes){line, length + 1}, false);
    const bool matches = findings.offsets.length > 0;
    buffer_free(&findings.offsets);
    buffer_free(&source);
    return matches;
}

/* Later characters are left out: the two libraries may know different releases of Unicode. */
static void perl_folding_is_that_of_pcre2(void **state) {
    (void)state;
    need_utf8_locale();
    enum { GLAGOLITIC = 0x2c00 };
    for (uint32_t character = 0; character < CASED_LIMIT; character++) {
        const uint32_t folded = checked_fold(CASE_BY_FOLDING, character);
        const uint32_t others[] = {towupper(character), towlower(character), folded};
        for (size_t i = 0; i < COUNT_OF(others); i++) {
            if (others[i] != character && character < GLAGOLITIC && others[i] < GLAGOLITIC) {
                assert_int_equal(case_fold(CASE_BY_FOLDING, others[i]) == folded,
                                 pcre2_takes_as_one_letter(character, others[i]));
            }
        }
    }
}

static size_t asked_from;

static enum find_result match_at_once(struct finder *finder, size_t from, struct span *match) {
    (void)finder;
    asked_from = from;
    *match = (struct span){from, from};
    return FIND_FOUND;
}

/* Takes over the table. */
static struct matcher *spy_behind(struct rewriter *table) {
    static const struct matcher_type type = {sizeof(struct finder), .find_match = match_at_once};
    struct matcher *spy = matcher_new(&type, sizeof *spy, &(struct query){0}, "spy", 0);
    return matcher_keep(rewriting_matcher_new(table, spy), table, free);
}

static void offsets_map_both_ways(void **state) {
    (void)state;
    need_utf8_locale();
    static const char *const forms[][2] = {{"ſ", "s"}, {"Ⱥ", "ⱥ"},       {"Д", "д"}, {"𐐀", "𐐨"},
                                           {"д", "д"}, {"\xd0", "\xd0"}, {"a", "a"}, {"\n", "\n"}};
    struct rewriter *table = fold_table_for_all();
    struct matcher *matcher = spy_behind(table);
    struct finder *finder = finder_new(matcher);
    const struct finder *spy = finder->parts[0];
    struct random random = {1};
    for (size_t length = 1; length < 200; length++) {
        struct buffer texts[2] = {{0}};
        size_t ends[200][2];
        for (size_t i = 0; i < length; i++) {
            const size_t letter = random_below(&random, COUNT_OF(forms));
            for (size_t side = 0; side < 2; side++) {
                buffer_append_text(&texts[side], forms[letter][side]);
                ends[i][side] = texts[side].length;
            }
        }
        finder_load(finder, buffer_bytes(&texts[0]));
        assert_int_equal(spy->text.length, texts[1].length);
        assert_memory_equal(spy->text.data, texts[1].data, texts[1].length);
        for (size_t i = 0; i < length; i++) {
            const size_t *end = ends[random_below(&random, length)];
            struct span match;
            finder->find_match(finder, end[0], &match);
            assert_int_equal(asked_from, end[1]);
            assert_int_equal(match.start, end[0]);
        }
        buffer_free(&texts[0]);
        buffer_free(&texts[1]);
    }
    finder_free(finder);
    matcher_free(matcher);
}

static void text_that_needs_no_folding_is_not_copied(void **state) {
    (void)state;
    need_utf8_locale();
    assert_null(fold_table_for_letters(CASE_BY_CAPITAL, bytes_of("the nature")));
    struct matcher *matcher =
        spy_behind(fold_table_for_letters(CASE_BY_CAPITAL, bytes_of("sherlock")));
    struct finder *finder = finder_new(matcher);
    const struct bytes text = bytes_of("SHERLOCK in Łódź\n");
    finder_load(finder, text);
    assert_ptr_equal(finder->parts[0]->text.data, text.data);
    finder_free(finder);
    matcher_free(matcher);
}

static bool is_exact(const char *text, enum syntax syntax, bool utf8) {
    const struct query query = {.syntax = syntax, .rules = {.eol = '\n', .utf8 = utf8}};
    return asks_for_exact_case(pattern_facts_of(bytes_of(text), &query));
}

static void capitals_that_stand_for_themselves_ask_for_exact_case(void **state) {
    (void)state;
    need_utf8_locale();
    static const char *const exact[] = {"aB",           "Я",          "[A-Z]",     "\\x41",
                                        "\\x{42f}",     "\\Q\\S\\E",  "(?i:A)",    "(?=A)",
                                        "[[:upper:]]+", "[\\d\\x41]", "[\\QA\\E]", "(?!A)",
                                        "\\101"};
    static const char *const loose[] = {"",
                                        "я",
                                        "\\S\\W\\D\\B",
                                        "\\p{Lu}\\PL",
                                        "\\xE9",
                                        "[\\S]",
                                        "[\\p{Lu}a]",
                                        "[[:upper:]a]",
                                        "(?#A)",
                                        "(?P<Name>a)\\k<Name>",
                                        "(*UCP)(?U)a",
                                        "a[[:upper:]]",
                                        "\\"};
    for (size_t i = 0; i < COUNT_OF(exact); i++) {
        assert_true(is_exact(exact[i], SYNTAX_PERL, true));
    }
    for (size_t i = 0; i < COUNT_OF(loose); i++) {
        assert_false(is_exact(loose[i], SYNTAX_PERL, true));
    }
    assert_true(is_exact("\\S", SYNTAX_FIXED, true));
    assert_true(is_exact("[\\S]", SYNTAX_EXTENDED, true));
    assert_false(is_exact("\\S", SYNTAX_BASIC, true));
    assert_false(is_exact("Я", SYNTAX_FIXED, false));
}

/* Each string is followed by a semicolon, and each list by a space. */
static void assert_strings(const struct query *query, const char *expected) {
    struct requirements requirements = requirements_of(query, SIZE_MAX);
    struct buffer listed = {0};
    for (size_t i = 0; i < requirements.count; i++) {
        const struct literal_list *strings = &requirements.items[i].strings;
        for (size_t j = 0; j < strings->count; j++) {
            buffer_append(&listed, literal_list_at(strings, j));
            buffer_append_byte(&listed, ';');
        }
        buffer_append_text(&listed, i + 1 < requirements.count ? " " : "");
    }
    assert_string_equal(buffer_text(&listed), expected);
    buffer_free(&listed);
    requirements_free(&requirements);
}

static void a_query_tells_the_strings_that_a_match_must_hold(void **state) {
    (void)state;
    need_utf8_locale();
    static const struct {
        enum syntax syntax;
        const char *pattern, *strings;
    } cases[] = {
        {SYNTAX_FIXED, "a.b", "a.b;"},
        {SYNTAX_FIXED, "", ""},
        {SYNTAX_EXTENDED, "gr[ae]y", "gray;grey;"},
        {SYNTAX_EXTENDED, "[0-9]+ apples", " apples;"},
        {SYNTAX_EXTENDED, "[a-z]+", ""},
        {SYNTAX_EXTENDED, "pear|(.+)plum\\1", "pear;plum;"},
        {SYNTAX_EXTENDED, "pear|(.+)\\1", ""},
        {SYNTAX_PERL, "(?<=id=)\\d+", "id=;"},
        {SYNTAX_PERL, "(?i)SHERLOCK", "sherlock;"},
        {SYNTAX_PERL, "longer.*word", "longer; word;"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct bytes pattern = bytes_of(cases[i].pattern);
        const struct query query = utf8_query(&pattern, cases[i].syntax);
        assert_strings(&query, cases[i].strings);
    }
    const struct bytes patterns[] = {bytes_of("[a-z]+"), bytes_of("fig"), bytes_of("lime")};
    struct query query = utf8_query(patterns, SYNTAX_EXTENDED);
    query.conditions.excluded = (struct alternatives){&patterns[2], 1};
    assert_strings(&query, "");
    query.conditions.required = &(struct alternatives){&patterns[1], 1};
    query.conditions.required_count = 1;
    assert_strings(&query, "fig;");
    query = utf8_query(&patterns[2], SYNTAX_FIXED);
    query.tolerance.limit = 1;
    assert_strings(&query, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_are_found_by_fixed_strings_where_those_suffice),
        cmocka_unit_test(the_most_selective_literals_are_required),
        cmocka_unit_test(only_irregular_expressions_go_to_pcre2),
        cmocka_unit_test(a_query_tells_the_strings_that_a_match_must_hold),
        cmocka_unit_test(the_cache_of_states_is_bounded),
        cmocka_unit_test(perl_classes_agree_with_pcre2),
        cmocka_unit_test(perl_folding_is_that_of_pcre2),
        cmocka_unit_test(classes_agree_with_the_c_library),
        cmocka_unit_test(folding_follows_the_capitals),
        cmocka_unit_test(offsets_map_both_ways),
        cmocka_unit_test(text_that_needs_no_folding_is_not_copied),
        cmocka_unit_test(capitals_that_stand_for_themselves_ask_for_exact_case),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

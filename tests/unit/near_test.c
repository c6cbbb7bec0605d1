/* Near matches and motifs, at every vector level, against plain dynamic programming. */
#include "unit/unit.h"

#include "match/lines.h"
#include "match/planner.h"
#include "match/sequence/motif_matcher.h"
#include "unit/guarded_text.h"
#include "unit/near_trial.h"

#include <locale.h>
#include <stdio.h>

/* ---- Sequences ---- */

static const char *bases_in(char code) {
    static const char *const meanings[] = {"AA",  "CC",  "GG",   "TT",   "UT",
                                           "RAG", "YCT", "BCGT", "VACG", "NACGT"};
    size_t i = 0;
    while (ascii_lower((uint8_t)meanings[i][0]) != ascii_lower((uint8_t)code)) {
        i++;
    }
    return meanings[i] + 1;
}

static bool covers(const char *pattern, const char *text) {
    const char *bases = bases_in(*text);
    return strspn(bases, bases_in(*pattern)) == strlen(bases);
}

static struct bytes encode(const struct trial *trial, const struct motif_matcher *matcher) {
    uint8_t *symbols = guarded_text(trial->text.length);
    for (size_t i = 0; i < trial->text.length; i++) {
        const uint8_t letter = (uint8_t)*trial->language.letters[trial->text.at[i]];
        symbols[i] = letter == '\n' ? RESIDUE_END : letter;
    }
    motif_matcher_encode(matcher, symbols, trial->text.length);
    return (struct bytes){symbols, trial->text.length};
}

/* Asks for the sites of random stretches, which must add up to those of the whole. */
static void check_motifs(struct trial *trial, const struct motif_matcher *matcher) {
    const struct bytes symbols = encode(trial, matcher);
    struct motif_finder *finder = motif_finder_new(matcher);
    struct sites found = {0};
    struct sites any = {0};
    for (size_t start = 0, end; start < symbols.length; start = end) {
        end = min_size(start + 1 + draw(trial, 2 * symbols.length), symbols.length);
        motif_finder_find(finder, symbols, (struct span){start, end}, GOAL_SITES, &found);
        motif_finder_find(finder, symbols, (struct span){start, end}, GOAL_LINES, &any);
    }
    assert_int_equal(found.count, trial->expected.count);
    assert_memory_equal(found.items, trial->expected.items, found.count * sizeof *found.items);

    unsigned marks[sizeof(struct string)] = {0}; /* at the start of each record */
    const struct sites *lists[] = {&found, &any};
    for (unsigned list = 0; list < COUNT_OF(lists); list++) {
        for (size_t i = 0; i < lists[list]->count; i++) {
            marks[line_start(symbols, 0, (size_t)lists[list]->items[i].start, END_OF_RECORD)] |=
                1 << list;
        }
    }
    for (size_t i = 0; i < symbols.length; i++) {
        assert_true(marks[i] == 0 || marks[i] == 3);
    }
    sites_free(&found);
    sites_free(&any);
    motif_finder_free(finder);
}

static void motifs_are_found_on_both_strands(void **state) {
    static const char *const letters[] = {"\n", "A", "c", "G", "T", "u", "R", "y", "B", "V", "N"};
    static const uint8_t complements[] = {0, 4, 3, 2, 1, 1, 7, 6, 9, 8, 10};
    struct trial *trial = *state;
    trial->language = (struct language){letters, COUNT_OF(letters), covers};
    trial->extent = EXTENT_ANY;
    trial->sites_seen = 0;
    struct buffer spellings[MOST_PATTERNS] = {{0}};
    for (size_t round = 0; round < rounds(); round++) {
        draw_trial(trial, 0);
        choose_level(trial);
        struct motif motifs[MOST_PATTERNS];
        for (size_t p = 0; p < trial->pattern_count; p++) {
            const struct bytes spelt = spell(trial, &trial->patterns[p], &spellings[p], NULL);
            motifs[p] = (struct motif){spelt, spelt, 0};
        }
        const struct motif_query query = {.molecule = MOLECULE_DNA,
                                          .strands = (enum strands)draw(trial, 3),
                                          .tolerance = trial->tolerance,
                                          .motifs = motifs,
                                          .motif_count = trial->pattern_count,
                                          .wanted_terms = 1};
        struct buffer error = {0};
        struct motif_matcher *matcher = motif_matcher_new(&query, &error);
        if (!matcher) {
            assert_non_null(strstr(buffer_text(&error), "would let everything match"));
            buffer_free(&error);
            continue;
        }
        trial->expected.count = 0;
        for (size_t p = 0; p < trial->pattern_count; p++) {
            const struct string *pattern = &trial->patterns[p];
            struct string reversed = {.length = pattern->length};
            for (size_t i = 0; i < pattern->length; i++) {
                reversed.at[i] = complements[pattern->at[pattern->length - 1 - i]];
            }
            if (query.strands != STRAND_REVERSE) {
                expect_sites(trial, pattern, stranded_pattern(p, false));
            }
            if (query.strands != STRAND_FORWARD) {
                expect_sites(trial, &reversed, stranded_pattern(p, true));
            }
        }
        sort_expected(trial);
        check_motifs(trial, matcher);
        motif_matcher_free(matcher);
    }
    for (size_t p = 0; p < MOST_PATTERNS; p++) {
        buffer_free(&spellings[p]);
    }
    assert_true(trial->sites_seen > rounds());
}

static void bases_and_fasta_are_told_from_words_and_quotations(void **state) {
    (void)state;
    assert_true(looks_like_bases(bytes_of("gattacaN")));
    assert_true(looks_like_bases(bytes_of("GGACTACNVGGGTWTCTAAT")));
    assert_false(looks_like_bases(bytes_of("GATTACA")));
    assert_false(looks_like_bases(bytes_of("backward")));
    assert_true(looks_like_fasta(bytes_of(">chr1 first\r\n\r\nNNNNacgt\r\n")));
    assert_false(looks_like_fasta(bytes_of("> quoted\n> mail\n")));
    assert_false(looks_like_fasta(bytes_of("> quoted\nThat was a reply.\n")));
    assert_false(looks_like_fasta(bytes_of(">")));
}

/* ---- Lines ---- */

static bool is_same(const char *pattern, const char *text) {
    return pattern == text;
}

static bool is_same_but_for_case(const char *pattern, const char *text) {
    static const char *const pairs[] = {"aA", "Aa", "éÉ", "Éé", "sſ", "ſs"};
    char both[2 * UTF8_MAX_LENGTH + 1];
    snprintf(both, sizeof both, "%s%s", pattern, text);
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        if (strcmp(both, pairs[i]) == 0) {
            return true;
        }
    }
    return pattern == text;
}

static void check_lines(struct trial *trial, const struct matcher *matcher) {
    size_t offsets[sizeof(struct string)];
    struct buffer spelling = {0};
    const struct bytes spelt = spell(trial, &trial->text, &spelling, offsets);
    const struct bytes text = {memcpy(guarded_text(spelt.length), spelt.data, spelt.length),
                               spelt.length};
    struct histogram sample = {0};
    struct model model;
    histogram_add(&sample, draw(trial, 2) ? text : bytes_of("zzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzz"));
    model_from_sample(&model, &sample);
    struct finder *finder = finder_new(matcher);
    finder_adapt(finder, &(struct forecast){&model, text.length});
    finder_load(finder, text);

    const struct sites *expected = &trial->expected;
    size_t from = 0;
    size_t line = 0;
    struct span match;
    size_t inside;
    for (size_t i = 0; i < expected->count; i++) {
        const struct site *site = &expected->items[i];
        if (i + 1 < expected->count && site[1].start == site->start) {
            continue;
        }
        assert_int_equal(finder->find_match(finder, from, &match), FIND_FOUND);
        assert_int_equal(match.start, offsets[site->start]);
        assert_int_equal(match.end, offsets[site->end]);
        from = offsets[site->start + 1];
        if (match.start >= line) {
            assert_int_equal(finder->find_line(finder, line, &inside), FIND_FOUND);
            line = line_end(text, match.start, '\n');
            assert_int_equal(line_end(text, inside, '\n'), line);
        }
    }
    assert_int_equal(finder->find_match(finder, from, &match), FIND_NONE);
    assert_true(line == text.length || finder->find_line(finder, line, &inside) == FIND_NONE);
    finder_free(finder);
    buffer_free(&spelling);
}

static void search_lines(struct trial *trial, struct query query) {
    struct buffer spellings[MOST_PATTERNS] = {{0}};
    trial->sites_seen = 0;
    for (size_t round = 0; round < rounds(); round++) {
        draw_trial(trial, 1);
        choose_level(trial);
        trial->text.at[trial->text.length++] = 0;
        trial->extent = draw(trial, 2) ? EXTENT_ANY : (enum extent)draw(trial, 3);
        query.ignore_case = draw(trial, 3) == 0;
        trial->language.matches = query.ignore_case ? is_same_but_for_case : is_same;
        struct bytes patterns[MOST_PATTERNS];
        trial->expected.count = 0;
        for (size_t p = 0; p < trial->pattern_count; p++) {
            patterns[p] = spell(trial, &trial->patterns[p], &spellings[p], NULL);
            expect_sites(trial, &trial->patterns[p], (uint32_t)p);
        }
        sort_expected(trial);
        query.patterns = patterns;
        query.pattern_count = trial->pattern_count;
        query.tolerance = trial->tolerance;
        query.extent = trial->extent;
        struct matcher *matcher = matcher_compile(&query, &(struct buffer){0});
        check_lines(trial, matcher);
        matcher_free(matcher);
    }
    for (size_t p = 0; p < MOST_PATTERNS; p++) {
        buffer_free(&spellings[p]);
    }
    assert_true(trial->sites_seen > rounds());
}

static void near_matches_are_found_in_lines_of_bytes(void **state) {
    static const char *const letters[] = {"\r\n", "a", "b", " ", "A", "c", "d", "e", "f"};
    struct trial *trial = *state;
    trial->language = (struct language){letters, COUNT_OF(letters), NULL};
    search_lines(trial, (struct query){.rules = {.eol = '\n', .crlf = true}});
}

static void differences_are_counted_in_characters(void **state) {
    static const char *const alphabets[][10] = {
        {"\n", "a", "b", " ", "s", "A", "é", "É", "ſ", "𝐀"},
        {"\n", "é", "語", " ", "𝐀", "É", "a", "ſ", "s", "A"},
    };
    struct trial *trial = *state;
    assert_non_null(setlocale(LC_CTYPE, "C.UTF-8"));
    for (size_t i = 0; i < COUNT_OF(alphabets); i++) {
        trial->language = (struct language){alphabets[i], COUNT_OF(alphabets[i]), NULL};
        search_lines(trial, (struct query){.rules = {.eol = '\n', .utf8 = true}});
    }
}

int main(void) {
    static struct trial trial = {.random = {1}};
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(motifs_are_found_on_both_strands, &trial),
        cmocka_unit_test(bases_and_fasta_are_told_from_words_and_quotations),
        cmocka_unit_test_prestate(near_matches_are_found_in_lines_of_bytes, &trial),
        cmocka_unit_test_prestate(differences_are_counted_in_characters, &trial),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    sites_free(&trial.expected);
    return failures;
}

/* Compares kgrep's matchers, called in this process, with a reference on random expressions.
 *
 *     engines REFERENCE SEED COUNT [FIRST]
 *
 * The reference is the path of GNU grep, for -E and -G, or the word pcre2, for -P and PCRE2's
 * interpreter. It runs once in each trial. kgrep then searches in several ways: at each vector
 * level, with a tiny or a roomy cache of states, and in blocks of any size. */
#include "base/diag.h"
#include "differential/findings.h"
#include "differential/patterns.h"
#include "differential/quirks.h"
#include "differential/theme.h"
#include "differential/trial.h"
#include "machine/model.h"
#include "match/planner.h"
#include "match/vector/vector.h"

#include <inttypes.h>
#include <locale.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_PATTERNS = 3, GREP_SECONDS = 2 };

struct search {
    struct theme theme;
    struct query query;
    struct buffer sources[MOST_PATTERNS];
    struct bytes patterns[MOST_PATTERNS];
    struct buffer text;
};

struct totals {
    uint64_t same;
    uint64_t different;
    uint64_t unjudged;
};

/* Now and then the text is long enough for full lanes, and for a filter to give way. */
static void choose_text(struct search *search) {
    struct theme *theme = &search->theme;
    const uint8_t eol = search->query.rules.eol;
    const size_t length = one_in(theme, 50) ? 20 * KIB : one_in(theme, 4) ? KIB : 1;
    while (search->text.length < length) {
        fill_text(theme, &search->text);
    }
    if (search->text.data[search->text.length - 1] != eol) {
        buffer_append_byte(&search->text, eol);
    }
}

/* Returns false if the trial of this number is for the other reference. */
static bool choose_search(struct search *search, uint64_t seed, uint64_t number, bool is_perl) {
    *search = (struct search){.theme = choose_theme(seed, number, true)};
    struct theme *theme = &search->theme;
    if (theme->syntax == SYNTAX_FIXED || (theme->syntax == SYNTAX_PERL) != is_perl) {
        return false;
    }
    search->query = (struct query){
        .patterns = search->patterns,
        .pattern_count = !is_perl && one_in(theme, 4) ? 1 + below(theme, MOST_PATTERNS) : 1,
        .syntax = theme->syntax,
        .ignore_case = theme->ignore_case,
        .extent = theme->extent,
        .rules = {theme->null_data ? '\0' : '\n', !theme->has_carriage_returns || one_in(theme, 2),
                  theme->utf8, .unicode = is_perl && one_in(theme, 2)},
    };
    for (size_t i = 0; i < search->query.pattern_count; i++) {
        append_pattern(theme, &search->sources[i]);
        search->patterns[i] = bytes_of(buffer_text(&search->sources[i]));
    }
    choose_text(search);
    return true;
}

static struct words grep_arguments(struct search *search) {
    static const char *const syntaxes[] = {
        [SYNTAX_BASIC] = "-G", [SYNTAX_EXTENDED] = "-E", [SYNTAX_PERL] = "-P"};
    const struct query *query = &search->query;
    struct words words = {0};
    words_add(&words, "grep");
    words_add(&words, syntaxes[query->syntax]);
    words_add(&words, search->theme.shows_matches ? "-abo" : "-ab");
    words_add(&words, query->ignore_case ? "-i" : "-s");
    words_add(&words, query->rules.eol ? "-s" : "-z");
    words_add(&words, query->extent == EXTENT_ANY    ? "-s"
                      : query->extent == EXTENT_WORD ? "-w"
                                                     : "-x");
    for (size_t i = 0; i < query->pattern_count; i++) {
        words_add(&words, "-e");
        words_add(&words, buffer_text(&search->sources[i]));
    }
    return words;
}

static int memory_file(struct bytes contents) {
    const int file = memfd_create("trial", MFD_CLOEXEC);
    if (file < 0 || pwrite(file, contents.data, contents.length, 0) != (ssize_t)contents.length) {
        diag_fatal("cannot make a file in memory");
    }
    return file;
}

/* Returns the wait status. */
static int run_grep(const char *grep, struct search *search, struct buffer *output) {
    const int files[] = {memory_file(buffer_bytes(&search->text)), memory_file(bytes_of("")),
                         memory_file(bytes_of(""))};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < (int)COUNT_OF(files); i++) {
        posix_spawn_file_actions_adddup2(&actions, files[i], i);
    }
    struct words arguments = grep_arguments(search);
    char locale[] = "LC_ALL=C.UTF-8";
    locale[strlen("LC_ALL=C")] = search->theme.utf8 ? '.' : '\0';
    pid_t child;
    if (posix_spawn(&child, grep, &actions, NULL, arguments.items, (char *[]){locale, NULL})) {
        diag_fatal("cannot run %s", grep);
    }
    prlimit(child, RLIMIT_CPU, &(struct rlimit){GREP_SECONDS, GREP_SECONDS}, NULL);
    int status;
    waitpid(child, &status, 0);
    for (ssize_t got; (got = pread(files[1], buffer_reserve(output, 64 * KIB), 64 * KIB,
                                   (off_t)output->length)) > 0;) {
        output->length += (size_t)got;
    }
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        close(files[i]);
    }
    posix_spawn_file_actions_destroy(&actions);
    words_free(&arguments);
    return status;
}

static struct findings ask_grep(const char *grep, struct search *search) {
    struct buffer output = {0};
    const int status = run_grep(grep, search, &output);
    struct findings findings = {.ending = !WIFEXITED(status)                      ? GAVE_UP
                                          : WEXITSTATUS(status) == STATUS_TROUBLE ? REFUSED
                                                                                  : COMPLETED};
    const char *lines = buffer_text(&output);
    for (size_t at = 0, end; at < output.length; at = end) {
        end = line_end(buffer_bytes(&output), at, search->query.rules.eol);
        char *colon;
        const size_t offset = (size_t)strtoull(lines + at, &colon, 10);
        findings_add(&findings, offset);
        if (search->theme.shows_matches) {
            findings_add(&findings, offset + (size_t)(lines + end - colon) - 2);
        }
    }
    buffer_free(&output);
    return findings;
}

/* Each block is a copy, so that a sanitizer sees any read beyond it. */
static struct findings ask_kgrep(struct search *search, size_t block_size) {
    struct theme *theme = &search->theme;
    struct buffer error = {0};
    struct matcher *matcher = matcher_compile(&search->query, &error);
    buffer_free(&error);
    struct findings findings = {.ending = matcher ? COMPLETED : REFUSED};
    if (!matcher) {
        return findings;
    }
    const struct bytes text = buffer_bytes(&search->text);
    struct histogram sample = {0};
    histogram_add(&sample, bytes_slice(text, 0, one_in(theme, 2) ? text.length : 0));
    struct model model;
    model_from_sample(&model, &sample);
    struct finder *finder = finder_new(matcher);
    finder_adapt(finder, &(struct forecast){.model = &model, .bytes = text.length});
    const enum request question = !theme->shows_matches ? ASK_LINES
                                  : one_in(theme, 3)    ? ASK_MATCHES_AT_ONCE
                                                        : ASK_MATCHES_BY_LINE;
    for (size_t at = 0, end; at < text.length; at = end) {
        end = line_end(text, min_size(at + block_size, text.length) - 1, search->query.rules.eol);
        uint8_t *block = memcpy(xmalloc(end - at, 1), text.data + at, end - at);
        find_in_block(finder, &search->query, (struct bytes){block, end - at}, at, question,
                      &findings);
        free(block);
    }
    finder_free(finder);
    matcher_free(matcher);
    return findings;
}

/* Neither reference knows kgrep's rule for CRLF, so there its two engines judge each other. */
static struct findings ask_reference(const char *reference, struct search *search) {
    if (search->theme.has_carriage_returns && ends_in_crlf(&search->query.rules)) {
        search->query.tuning.engine = ENGINE_PCRE2;
        return ask_kgrep(search, search->text.length);
    }
    return search->query.syntax == SYNTAX_PERL
               ? interpret(&search->query, buffer_bytes(&search->text), search->theme.shows_matches)
               : ask_grep(reference, search);
}

static void print_difference(struct search *search, const struct findings *expected,
                             const struct findings *actual) {
    const struct query *query = &search->query;
    struct words arguments = grep_arguments(search);
    printf("utf8 %d, unicode %d, crlf %d, engine %d, cache %zu, KGREP_CPU=%s:", query->rules.utf8,
           query->rules.unicode, query->rules.crlf, (int)query->tuning.engine,
           query->tuning.dfa_size_limit, vector_best()->name);
    for (size_t i = 0; i < arguments.count; i++) {
        putchar(' ');
        print_quoted(bytes_of(arguments.items[i]));
    }
    words_free(&arguments);
    size_t offsets[2];
    size_t at = 0;
    do {
        for (size_t side = 0; side < 2; side++) {
            const struct buffer *list = &(side ? actual : expected)->offsets;
            offsets[side] = SIZE_MAX;
            if (at < list->length) {
                memcpy(&offsets[side], list->data + at, sizeof(size_t));
            }
        }
        at += sizeof(size_t);
    } while (offsets[0] == offsets[1] && offsets[0] != SIZE_MAX);
    const struct bytes text = buffer_bytes(&search->text);
    const size_t place = min_size(min_size(offsets[0], offsets[1]), text.length - 1);
    const size_t start = line_start(text, 0, place, query->rules.eol);
    printf("\n  ending %d for %d; offset %td for %td, in the line ", (int)actual->ending,
           (int)expected->ending, (ptrdiff_t)(offsets[1] - start), (ptrdiff_t)(offsets[0] - start));
    print_quoted(
        bytes_slice(text, start, min_size(line_end(text, place, query->rules.eol), start + 200)));
    putchar('\n');
}

static void judge(const char *reference, struct search *search, uint64_t number,
                  struct totals *tally) {
    static const size_t cache_sizes[] = {0, 0, 1, 8 * KIB};
    static const size_t block_sizes[] = {1, 100, 2 * KIB, MIB, MIB, MIB};
    static const enum engine engines[] = {ENGINE_DEFAULT,  ENGINE_DEFAULT, ENGINE_DEFAULT,
                                          ENGINE_DEFAULT,  ENGINE_DEFAULT, ENGINE_DEFAULT,
                                          ENGINE_STRATEGY, ENGINE_PCRE2};
    struct theme *theme = &search->theme;
    struct findings expected = ask_reference(reference, search);
    const struct vector_kernels *levels[MAX_VECTOR_LEVELS];
    size_t level = expected.ending == GAVE_UP ? 0 : vector_levels(levels);
    tally->unjudged += level == 0;
    for (bool differs = false; level-- > 0 && !differs;) {
        setenv("KGREP_CPU", levels[level]->name, true);
        search->query.tuning = (struct tuning){.engine = PICK(theme, engines),
                                               .dfa_size_limit = PICK(theme, cache_sizes)};
        struct findings actual = ask_kgrep(search, PICK(theme, block_sizes));
        differs = !findings_equal(&expected, &actual);
        if (differs) {
            printf("case %" PRIu64 ": ", number);
            print_difference(search, &expected, &actual);
            fflush(stdout);
        }
        ++*(differs ? &tally->different : &tally->same);
        buffer_free(&actual.offsets);
    }
    buffer_free(&expected.offsets);
}

int main(int argc, char **argv) {
    diag_set_program("engines");
    if (argc != 4 && argc != 5) {
        diag_fatal("usage: engines REFERENCE SEED COUNT [FIRST]");
    }
    if (!setlocale(LC_CTYPE, "C.UTF-8")) {
        diag_fatal("the locale C.UTF-8 is missing");
    }
    const uint64_t seed = parse_number(argv[2]);
    const uint64_t count = parse_number(argv[3]);
    struct totals tally = {0};
    for (uint64_t done = 0, number = argc == 5 ? parse_number(argv[4]) : 0; done < count;
         number++) {
        struct search search;
        if (choose_search(&search, seed, number, strcmp(argv[1], "pcre2") == 0)) {
            judge(argv[1], &search, number, &tally);
            done++;
        }
        for (size_t i = 0; i < MOST_PATTERNS; i++) {
            buffer_free(&search.sources[i]);
        }
        buffer_free(&search.text);
    }
    printf("%" PRIu64 " trials, %" PRIu64 " that the reference gave up on; %" PRIu64
           " searches the same, %" PRIu64 " different\n",
           count, tally.unjudged, tally.same, tally.different);
    return tally.different == 0 && tally.same > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

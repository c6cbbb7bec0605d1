/* Compiles any bytes as a pattern, and searches the bytes after them. The default engines must
 * agree with --engine=pcre2, and under -P with PCRE2's interpreter. Rust's syntax has one engine,
 * which must agree with itself on the pattern in brackets. An input is a byte of options, the
 * pattern, a newline and the text. */
#include "differential/findings.h"
#include "machine/model.h"
#include "match/planner.h"
#include "match/regex/facts.h"

#include <locale.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { LONGEST_TEXT = 24 }; /* backtracking must not take long on it */

static struct findings search(const struct query *query, struct bytes text, enum request question) {
    struct buffer error = {0};
    struct matcher *matcher = matcher_compile(query, &error);
    buffer_free(&error);
    struct findings findings = {.ending = matcher ? COMPLETED : REFUSED};
    if (matcher) {
        struct model model;
        model_from_text(&model, text);
        struct finder *finder = finder_new(matcher);
        finder_adapt(finder, &(struct forecast){.model = &model, .bytes = text.length});
        find_in_block(finder, query, text, 0, question, &findings);
        finder_free(finder);
        matcher_free(matcher);
    }
    return findings;
}

/* Whether PCRE2's own words are Unicode's for every character: these are ASCII and Latin letters.
 */
static bool has_plain_words(struct bytes text) {
    for (size_t i = 0; i < text.length; i++) {
        if (text.data[i] == 0xc2 || text.data[i] > 0xc8) {
            return false;
        }
    }
    return true;
}

/* The interpreter knows nothing of CRLF, treats invalid text in its own way, and cannot take every
 * pattern inside the brackets of -w or -x. It moves no match that \K has turned inside out, and is
 * wrong about some groups that have the count 0. */
static bool suits_interpreter(const struct query *query, struct bytes text) {
    const struct bytes pattern = query->patterns[0];
    return query->syntax == SYNTAX_PERL && query->extent == EXTENT_ANY &&
           (!query->rules.unicode || has_plain_words(text)) &&
           !memchr(text.data, '\r', text.length) && utf8_valid_prefix(text) == text.length &&
           !memmem(pattern.data, pattern.length, "(*", 2) &&
           !memmem(pattern.data, pattern.length, "\\K", 2) &&
           !memmem(pattern.data, pattern.length, "\\C", 2) &&
           !memmem(pattern.data, pattern.length, "0}", 2);
}

static void compare(struct query query, struct bytes text, enum request question) {
    struct findings actual = search(&query, text, question);
    query.tuning.engine = ENGINE_PCRE2;
    struct findings expected = suits_interpreter(&query, text)
                                   ? interpret(&query, text, question != ASK_LINES)
                                   : search(&query, text, question);
    /* PCRE2 finds a stray byte of the pattern inside a character of the text. */
    const bool has_strays =
        query.rules.utf8 && utf8_valid_prefix(query.patterns[0]) < query.patterns[0].length;
    if (actual.ending == COMPLETED && expected.ending == COMPLETED && !has_strays &&
        !findings_equal(&expected, &actual)) {
        abort();
    }
    buffer_free(&actual.offsets);
    buffer_free(&expected.offsets);
}

/* The rules follow from the pattern, as they do for the rg link. */
static void compare_in_brackets(struct query query, struct bytes text, enum request question) {
    const struct bytes pattern = query.patterns[0];
    query.syntax = SYNTAX_RUST;
    query.as_ripgrep = query.rules.utf8 = true;
    query.avoids_cr = query.rules.crlf;
    if (utf8_valid_prefix(pattern) < pattern.length) {
        return;
    }
    const struct pattern_facts facts = pattern_facts_of(pattern, &query);
    query.rules.utf8 = !facts.has_byte_escape && (query.rules.unicode || facts.has_unicode_edges);
    struct findings actual = search(&query, text, question);

    struct buffer source = {0};
    buffer_append_text(&source, "(?:");
    buffer_append(&source, pattern);
    buffer_append_byte(&source, ')');
    const struct bytes bracketed = buffer_bytes(&source);
    query.patterns = &bracketed;
    struct findings expected = search(&query, text, question);
    if (actual.ending == COMPLETED && expected.ending == COMPLETED &&
        !findings_equal(&expected, &actual)) {
        abort();
    }
    buffer_free(&source);
    buffer_free(&actual.offsets);
    buffer_free(&expected.offsets);
}

/* Large counts, and POSIX's -i in UTF-8, take a hundred times as long to compile as the rest. */
static bool is_slow(const struct query *query) {
    const struct bytes pattern = query->patterns[0];
    size_t digits = 0;
    for (size_t i = 0, counting = 0; i < pattern.length; i++) {
        counting = pattern.data[i] == '{' || (counting && pattern.data[i] != '}');
        digits += counting && ascii_is_digit(pattern.data[i]);
    }
    return digits > 3 || (query->syntax != SYNTAX_PERL && query->ignore_case && query->rules.utf8);
}

/* Whether to try a slow input: one in sixteen, by its contents. */
static bool is_drawn(struct bytes input) {
    unsigned sum = 0;
    for (size_t i = 0; i < input.length; i++) {
        sum += input.data[i];
    }
    return sum % 16 == 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static bool has_locale;
    has_locale = has_locale || setlocale(LC_CTYPE, "C.UTF-8");
    static const enum syntax syntaxes[] = {SYNTAX_BASIC, SYNTAX_EXTENDED, SYNTAX_PERL, SYNTAX_PERL};
    static const enum extent extents[] = {EXTENT_ANY, EXTENT_ANY, EXTENT_WORD, EXTENT_LINE};
    const uint8_t *newline = size > 1 ? memchr(data + 1, '\n', size - 1) : NULL;
    if (!newline || !has_locale) {
        return 0;
    }
    const unsigned options = data[0];
    const struct bytes pattern = {data + 1, (size_t)(newline - data) - 1};
    const struct query query = {
        .patterns = &pattern,
        .pattern_count = 1,
        .syntax = syntaxes[options & 3],
        .ignore_case = options & 4,
        .extent = extents[options >> 3 & 3],
        .rules = {.eol = options & 32 ? '\0' : '\n',
                  .crlf = !(options & 32),
                  .utf8 = options & 64,
                  .unicode = (options & 3) == 3},
    };
    pattern_facts_of(pattern, &query);
    if (is_slow(&query) && !is_drawn((struct bytes){data, size})) {
        return 0;
    }
    struct buffer text = {0};
    buffer_append(&text,
                  (struct bytes){newline + 1, min_size(size - pattern.length - 2, LONGEST_TEXT)});
    buffer_append_byte(&text, query.rules.eol);
    const bool is_rust = query.syntax == SYNTAX_PERL && (options >> 3 & 3) == 1;
    (is_rust ? compare_in_brackets : compare)(query, buffer_bytes(&text),
                                              options & 128 ? ASK_MATCHES_BY_LINE : ASK_LINES);
    buffer_free(&text);
    return 0;
}

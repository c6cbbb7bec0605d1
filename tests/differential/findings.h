/* What a search found, in a form that can be compared: the offset of each selected line, or else
 * the two ends of each match that is not empty. */
#pragma once

#include "base/alloc.h"
#include "match/lines.h"
#include "match/match_cursor.h"
#include "match/regex/syntax/perl_parser.h"

#include <stdlib.h>

enum ending { COMPLETED, REFUSED, GAVE_UP };

/* All zeros is a search that found nothing. */
struct findings {
    enum ending ending;
    struct buffer offsets; /* size_t each */
};

static inline void findings_add(struct findings *findings, size_t offset) {
    buffer_append(&findings->offsets, (struct bytes){(const uint8_t *)&offset, sizeof offset});
}

static inline void findings_add_match(struct findings *findings, size_t base, struct span match) {
    findings_add(findings, base + match.start);
    findings_add(findings, base + match.end);
}

static inline bool findings_equal(const struct findings *a, const struct findings *b) {
    return a->ending == b->ending && a->offsets.length == b->offsets.length &&
           (a->offsets.length == 0 || !memcmp(a->offsets.data, b->offsets.data, a->offsets.length));
}

/* The ways in which the search calls a finder. */
enum request { ASK_LINES, ASK_MATCHES_BY_LINE, ASK_MATCHES_AT_ONCE };

static inline void find_matches(struct finder *finder, const struct query *query,
                                struct bytes lines, size_t base, struct findings *findings) {
    struct match_cursor cursor = {.finder = finder, .text = lines, .utf8 = query->rules.utf8};
    finder_load(finder, lines);
    struct span match;
    enum find_result result;
    while ((result = match_cursor_next(&cursor, lines.length, &match)) == FIND_FOUND) {
        findings_add_match(findings, base, match);
    }
    findings->ending = result == FIND_FAILED ? GAVE_UP : findings->ending;
}

/* The lines stand at `base` in the whole text. */
static inline void find_in_block(struct finder *finder, const struct query *query,
                                 struct bytes lines, size_t base, enum request question,
                                 struct findings *findings) {
    if (question == ASK_MATCHES_AT_ONCE) {
        find_matches(finder, query, lines, base, findings);
        return;
    }
    const uint8_t eol = query->rules.eol;
    struct span *selected = xmalloc(lines.length, sizeof *selected);
    size_t count = 0;
    finder_load(finder, lines);
    for (size_t at = 0, inside; at < lines.length; at = selected[count++].end) {
        const enum find_result result = finder->find_line(finder, at, &inside);
        if (result != FIND_FOUND) {
            findings->ending = result == FIND_FAILED ? GAVE_UP : findings->ending;
            break;
        }
        selected[count] =
            (struct span){line_start(lines, at, inside, eol), line_end(lines, inside, eol)};
    }
    for (const struct span *line = selected; line < selected + count; line++) {
        if (question == ASK_LINES) {
            findings_add(findings, base + line->start);
        } else {
            find_matches(finder, query, bytes_slice(lines, line->start, line->end),
                         base + line->start, findings);
        }
    }
    free(selected);
}

static inline pcre2_code *compile_plainly(const struct query *query) {
    const char *word = perl_word_class(query);
    struct buffer source = {0};
    if (query->extent == EXTENT_WORD) {
        buffer_printf(&source, "(?<!%s)(?:", word);
    }
    buffer_append(&source, query->patterns[0]);
    if (query->extent == EXTENT_WORD) {
        buffer_printf(&source, "\\E)(?!%s)", word);
    }
    pcre2_compile_context *context = pcre2_compile_context_create(NULL);
    pcre2_set_compile_extra_options(context,
                                    query->extent == EXTENT_LINE ? PCRE2_EXTRA_MATCH_LINE : 0);
    /* The reference is the interpreter without its shortcuts. */
    const uint32_t options = perl_options(query) | PCRE2_NO_AUTO_POSSESS | PCRE2_NO_START_OPTIMIZE |
                             (query->rules.utf8 ? PCRE2_MATCH_INVALID_UTF : 0);
    int error;
    size_t offset;
    const char *text = buffer_text(&source);
    pcre2_code *code =
        pcre2_compile((const uint8_t *)text, source.length, options, &error, &offset, context);
    pcre2_compile_context_free(context);
    buffer_free(&source);
    return code;
}

/* PCRE2's interpreter on each line, for a query of one pattern that does not heed CRLF. */
static inline struct findings interpret(const struct query *query, struct bytes text,
                                        bool lists_matches) {
    enum { MOST_STEPS = 100000 };
    pcre2_code *code = compile_plainly(query);
    struct findings findings = {.ending = code ? COMPLETED : REFUSED};
    pcre2_match_data *data = pcre2_match_data_create(1, NULL);
    pcre2_match_context *context = pcre2_match_context_create(NULL);
    pcre2_set_match_limit(context, MOST_STEPS);
    const size_t *ends = pcre2_get_ovector_pointer(data);
    for (size_t base = 0, end; findings.ending == COMPLETED && base < text.length; base = end) {
        end = line_end(text, base, query->rules.eol);
        const struct bytes line = bytes_slice(text, base, end - 1);
        for (size_t at = 0; at <= line.length;) {
            const int status = pcre2_match(code, line.data, line.length, at, 0, data, context);
            if (status < 0) {
                findings.ending = status == PCRE2_ERROR_NOMATCH ? COMPLETED : GAVE_UP;
                break;
            }
            if (!lists_matches) {
                findings_add(&findings, base);
                break;
            }
            if (ends[1] > ends[0]) {
                findings_add_match(&findings, base, (struct span){ends[0], ends[1]});
            }
            at = ends[1] > ends[0] ? ends[1] : ends[0] + 1;
            while (query->rules.utf8 && at < line.length && utf8_is_continuation(line.data[at])) {
                at++;
            }
        }
    }
    pcre2_match_context_free(context);
    pcre2_match_data_free(data);
    pcre2_code_free(code);
    return findings;
}

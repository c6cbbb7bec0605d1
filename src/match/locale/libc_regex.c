/* Threads. The library locks an expression while it is in use, so each finder compiles its own. The
 * syntax is a global variable of the library's, which `compiling` guards. */
#include "match/engines.h"

#ifdef __GLIBC__

#include "base/alloc.h"
#include "base/diag.h"
#include "match/boundary.h"
#include "match/lines.h"
#include "match/locale/recoding.h"

#include <limits.h>
#include <pthread.h>
#include <regex.h>
#include <stdlib.h>
#include <wctype.h>

enum { NO_MATCH = -1, LIBRARY_FAILED = -2 };

struct libc_finder {
    struct finder base;
    regex_t *expressions; /* one for each pattern */
};

/* Returns NULL, or what is wrong. The expression must be freed either way. */
static const char *compile(regex_t *expression, const struct query *query, struct bytes pattern) {
    static pthread_mutex_t compiling = PTHREAD_MUTEX_INITIALIZER;
    *expression = (regex_t){.fastmap = xmalloc(BYTE_VALUES, 1)};
    pthread_mutex_lock(&compiling);
    re_set_syntax((query->syntax == SYNTAX_BASIC ? RE_SYNTAX_GREP : RE_SYNTAX_EGREP) |
                  (query->ignore_case ? RE_ICASE : 0));
    const char *fault = re_compile_pattern((const char *)pattern.data, pattern.length, expression);
    pthread_mutex_unlock(&compiling);
    expression->newline_anchor = 0;
    expression->regs_allocated = REGS_FIXED;
    return fault;
}

static bool is_word_character(wint_t character) {
    return character == '_' || iswalnum(character);
}

static bool is_word_edge(const struct query *query, struct bytes line, size_t at, bool is_start) {
    if (query->rules.utf8) {
        return !(is_start ? word_ends_at : word_starts_at)(&query->rules, line, at);
    }
    wint_t character = WEOF;
    if (is_start) {
        /* Other multibyte encodings can only be read forwards. */
        for (size_t i = MB_CUR_MAX == 1 && at > 0 ? at - 1 : 0; i < at;) {
            i += locale_decode(line, i, &character);
        }
    } else if (at < line.length) {
        locale_decode(line, at, &character);
    }
    return !is_word_character(character);
}

/* The end of the longest match from `start` that ends a word, given the longest of all. */
static regoff_t shorten_to_word(const struct query *query, regex_t *expression, struct bytes line,
                                regoff_t start, regoff_t end) {
    expression->not_eol = 1;
    while (end >= start && !is_word_edge(query, line, (size_t)end, false)) {
        const regoff_t length =
            end > start ? re_match(expression, (const char *)line.data, end - 1, start, NULL)
                        : NO_MATCH;
        end = length < 0 ? length : start + length;
    }
    expression->not_eol = 0;
    return end;
}

/* The leftmost longest match of one expression in a line, surrounded as the query asks. */
static enum find_result search(const struct query *query, regex_t *expression, struct bytes line,
                               size_t from, struct span *match) {
    const regoff_t length = (regoff_t)line.length;
    const regoff_t last_start = query->extent == EXTENT_LINE ? 0 : length;
    for (regoff_t at = (regoff_t)from, start = 0, end = 0; at <= last_start; at = start + 1) {
        struct re_registers registers = {1, &start, &end};
        const regoff_t found =
            re_search(expression, (const char *)line.data, length, at, last_start - at, &registers);
        if (found < 0) {
            return found == NO_MATCH ? FIND_NONE : FIND_FAILED;
        }
        if (query->extent == EXTENT_WORD) {
            end = is_word_edge(query, line, (size_t)start, true)
                      ? shorten_to_word(query, expression, line, start, end)
                      : NO_MATCH;
        }
        if (end == LIBRARY_FAILED) {
            return FIND_FAILED;
        }
        if (end != NO_MATCH && (query->extent != EXTENT_LINE || end == length)) {
            *match = (struct span){(size_t)start, (size_t)end};
            return FIND_FOUND;
        }
    }
    return FIND_NONE;
}

/* The line without its terminator. The CR of a CRLF stays only for a pattern that names one. */
static struct bytes content_for(const struct query *query, size_t pattern, struct bytes line) {
    const bool terminated = line.data[line.length - 1] == query->rules.eol;
    line.length -= terminated;
    if (terminated && query->rules.crlf && line.length > 0 && line.data[line.length - 1] == '\r' &&
        !memchr(query->patterns[pattern].data, '\r', query->patterns[pattern].length)) {
        line.length--;
    }
    return line;
}

static enum find_result search_line(const struct libc_finder *self, struct bytes line, size_t from,
                                    struct span *best) {
    const struct query *query = &self->base.matcher->query;
    if (line.length >= INT_MAX) {
        return FIND_FAILED;
    }
    enum find_result result = FIND_NONE;
    for (size_t i = 0; i < query->pattern_count; i++) {
        struct span match;
        const enum find_result own =
            search(query, &self->expressions[i], content_for(query, i, line), from, &match);
        if (own == FIND_FAILED) {
            return own;
        }
        if (own == FIND_FOUND && (result == FIND_NONE || match.start < best->start ||
                                  (match.start == best->start && match.end > best->end))) {
            *best = match;
            result = own;
        }
    }
    return result;
}

static enum find_result find_match(struct finder *finder, size_t from, struct span *match) {
    const struct libc_finder *self = (struct libc_finder *)finder;
    const uint8_t eol = finder->matcher->query.rules.eol;
    for (size_t start = line_start(finder->text, 0, from, eol); from < finder->text.length;) {
        const size_t end = line_end(finder->text, from, eol);
        struct span found = {from - start, from - start};
        const enum find_result result =
            search_line(self, bytes_slice(finder->text, start, end), from - start, &found);
        if (result != FIND_NONE) {
            *match = (struct span){start + found.start, start + found.end};
            return result;
        }
        from = start = end;
    }
    return FIND_NONE;
}

static void start(struct finder *finder) {
    struct libc_finder *self = (struct libc_finder *)finder;
    const struct query *query = &finder->matcher->query;
    finder->failure = "the line is too long for the C library's expressions";
    self->expressions = xmalloc(query->pattern_count, sizeof *self->expressions);
    for (size_t i = 0; i < query->pattern_count; i++) {
        const char *fault = compile(&self->expressions[i], query, query->patterns[i]);
        if (fault) {
            diag_fatal("%s", fault); /* it compiled before, so memory has run out */
        }
    }
}

static void free_finder(struct finder *finder) {
    struct libc_finder *self = (struct libc_finder *)finder;
    for (size_t i = 0; i < finder->matcher->query.pattern_count; i++) {
        regfree(&self->expressions[i]);
    }
    free(self->expressions);
}

struct matcher *libc_regex_matcher_new(const struct query *query, struct buffer *error) {
    for (size_t i = 0; i < query->pattern_count; i++) {
        regex_t expression;
        const char *fault = compile(&expression, query, query->patterns[i]);
        regfree(&expression);
        if (fault) {
            buffer_printf(error, "%s in '", fault);
            buffer_append(error, query->patterns[i]);
            buffer_append_byte(error, '\'');
            return NULL;
        }
    }
    static const struct matcher_type type = {sizeof(struct libc_finder), .start = start,
                                             .find_match = find_match, .free_finder = free_finder};
    return matcher_new(&type, sizeof(struct matcher), query, "libc", MATCH_UNBOUNDED);
}

#endif

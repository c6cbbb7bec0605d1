/* ripgrep makes one expression of all its patterns, so where several match at one place the first
 * wins. kgrep's engines take the longest of them, and are quicker with patterns that are apart. */
#include "cli/kgrep/rg/rg.h"

#include "base/alloc.h"
#include "base/diag.h"
#include "match/case/case.h"
#include "match/regex/facts.h"
#include "match/word.h"

#include <locale.h>
#include <wctype.h>

static struct pattern_facts facts_of_all(const struct query *query) {
    struct pattern_facts all = {0};
    for (size_t i = 0; i < query->pattern_count; i++) {
        const struct pattern_facts facts = pattern_facts_of(query->patterns[i], query);
        all.is_faulty |= facts.is_faulty;
        all.has_literal |= facts.has_literal;
        all.has_capital |= facts.has_capital;
        all.has_byte_escape |= facts.has_byte_escape;
        all.spans_lines |= facts.spans_lines;
        all.names_nul |= facts.names_nul;
        all.has_unicode_edges |= facts.has_unicode_edges;
        all.heeds_crlf |= facts.heeds_crlf;
    }
    return all;
}

static bool are_all_plain(const struct query *query) {
    for (size_t i = 0; i < query->pattern_count; i++) {
        if (!is_plain_pattern(query, query->patterns[i])) {
            return false;
        }
    }
    return true;
}

static void join(struct command *command, const char *before, const char *after) {
    struct query *query = &command->settings.query;
    struct buffer text = {0};
    buffer_append_text(&text, before);
    for (size_t i = 0; i < query->pattern_count; i++) {
        buffer_append_text(&text, i > 0 ? "|(?:" : "(?:");
        buffer_append(&text, query->patterns[i]);
        buffer_append_byte(&text, ')');
    }
    buffer_append_text(&text, after);
    command->joined_pattern = (struct bytes){
        (const uint8_t *)text_list_add(&command->texts, buffer_bytes(&text)), text.length};
    buffer_free(&text);
    query->patterns = &command->joined_pattern;
    query->pattern_count = 1;
}

struct numbered_string {
    struct bytes text;
    size_t number;
};

static int compare_strings(const void *first, const void *second) {
    const struct numbered_string *a = first;
    const struct numbered_string *b = second;
    const int order = memcmp(a->text.data, b->text.data, min_size(a->text.length, b->text.length));
    return order ? order : (a->text.length > b->text.length) - (a->text.length < b->text.length);
}

/* Whether a string's prefix matches wherever the string does. */
static bool overrules(const struct query *query, struct bytes string, size_t prefix) {
    if (query->extent != EXTENT_WORD || prefix == string.length) {
        return query->extent == EXTENT_ANY;
    }
    const uint32_t next = character_at(string, prefix, query->rules.utf8).value;
    return next < 0x80 ? !ascii_is_word((uint8_t)next)
                       : !query->rules.utf8 || !is_unicode_word(next);
}

/* Leaves out each string that an earlier one always beats. Of the rest, the first that matches is
 * also the longest. In sorted order, the prefixes of a string are on a stack. */
static void drop_overruled(struct pattern_list *list, struct query *query) {
    struct literal_list folded = {0};
    for (size_t i = 0; i < list->count; i++) {
        buffer_reserve(&folded.bytes, 0);
        case_append_literal(&folded.bytes, list->items[i], query);
        literal_list_close(&folded);
    }
    struct numbered_string *sorted = xmalloc(list->count, sizeof *sorted);
    for (size_t i = 0; i < list->count; i++) {
        sorted[i] = (struct numbered_string){literal_list_at(&folded, i), i};
    }
    qsort(sorted, list->count, sizeof *sorted, compare_strings);
    for (size_t i = 0, depth = 0; i < list->count; i++) {
        const struct numbered_string string = sorted[i];
        while (depth > 0 && !has_at(string.text, 0, sorted[depth - 1].text)) {
            depth--;
        }
        bool is_beaten = false;
        for (size_t j = 0; j < depth && !is_beaten; j++) {
            is_beaten = sorted[j].number < string.number &&
                        overrules(query, string.text, sorted[j].text.length);
        }
        if (is_beaten) {
            list->items[string.number].data = NULL;
        } else {
            sorted[depth++] = string;
        }
    }
    query->pattern_count = 0;
    for (size_t i = 0; i < list->count; i++) {
        if (list->items[i].data) {
            list->items[query->pattern_count++] = list->items[i];
        }
    }
    list->count = query->pattern_count;
    list->file_count = 0;
    free(sorted);
    literal_list_free(&folded);
}

/* The parser refuses the same in an expression. */
static void check_strings(const struct query *query) {
    for (size_t i = 0; i < query->pattern_count; i++) {
        const struct bytes pattern = query->patterns[i];
        if (utf8_valid_prefix(pattern) < pattern.length) {
            diag_fatal("pattern %zu is not valid UTF-8; write a byte as (?-u:\\xFF)", i + 1);
        }
        if (!query->rules.multiline && is_plain_pattern(query, pattern) &&
            (memchr(pattern.data, query->rules.eol, pattern.length) ||
             (query->avoids_cr && has_text(pattern, "\r")))) {
            diag_fatal(
                "pattern %zu holds a line's end, which can be matched only with -U (--multiline)",
                i + 1);
        }
    }
}

/* A pattern such as ")(" is valid only once it is joined. One that is not even then is left as it
 * was, for the message. */
static struct pattern_facts choose_syntax(struct command *command, const struct request *request) {
    struct query *query = &command->settings.query;
    const struct query given = *query;
    struct pattern_facts facts = facts_of_all(query);
    if (facts.is_faulty) {
        join(command, "", "");
        facts = facts_of_all(query);
    }
    const bool is_futile = facts.names_nul && !command->settings.unwrap.null_data &&
                           command->settings.lines.binary_action != BINARY_AS_TEXT;
    if (!facts.is_faulty && !is_futile) {
        return facts;
    }
    *query = given;
    if (request->may_use_perl) {
        query->syntax = SYNTAX_PERL;
    } else if (!facts.is_faulty) {
        diag_fatal("the pattern has a NUL byte, which can be matched only with -a (--text)");
    }
    return facts;
}

/* For PCRE2, ripgrep takes any capital that no backslash precedes. */
static bool has_bare_capital(const struct query *query) {
    for (size_t i = 0; i < query->pattern_count; i++) {
        const struct bytes pattern = query->patterns[i];
        bool is_escaped = false;
        for (size_t at = 0; at < pattern.length;) {
            const struct character next = character_at(pattern, at, true);
            if (!is_escaped && iswupper(next.value)) {
                return true;
            }
            is_escaped = !is_escaped && next.value == '\\';
            at += next.length;
        }
    }
    return false;
}

/* ripgrep gives PCRE2 a line without its CRLF, and lets no context past -m match. */
static void settle_for_perl(struct command *command, const struct request *request) {
    struct query *query = &command->settings.query;
    query->ignore_case |= request->smart_case && !has_bare_capital(query);
    query->rules.utf8 = query->rules.unicode;
    command->settings.lines.selects_trailing = false;
    if (!are_all_plain(query)) {
        join(command, command->settings.unwrap.null_data ? "(?m)(?:" : "(?:",
             query->avoids_cr && !query->rules.multiline ? ")(?!(?<=\\r)\\z)" : ")");
    }
}

static void settle_by_facts(struct command *command, const struct request *request,
                            struct pattern_facts facts) {
    struct query *query = &command->settings.query;
    struct text_rules *rules = &query->rules;
    query->ignore_case |= request->smart_case && facts.has_literal && !facts.has_capital;
    rules->multiline &= facts.spans_lines || facts.is_faulty ||
                        (query->extent == EXTENT_LINE && query->pattern_count > 0);
    rules->crlf |= facts.heeds_crlf;
    rules->utf8 = !facts.has_byte_escape && (rules->unicode || facts.has_unicode_edges);
    if (query->extent == EXTENT_WORD && rules->unicode != rules->utf8) {
        diag_fatal("-w is not supported with a pattern that mixes Unicode and bytes");
    }
    if (query->syntax == SYNTAX_RUST && !facts.is_faulty && query->pattern_count > 0) {
        if (query->extent == EXTENT_LINE && command->settings.unwrap.null_data) {
            join(command, "^(?:", ")$");
            query->extent = EXTENT_ANY;
        } else if (rules->unicode != rules->utf8) {
            join(command, "", "");
        }
    }
}

void rg_settle_patterns(struct command *command, const struct request *request) {
    struct settings *settings = &command->settings;
    struct query *query = &settings->query;
    setlocale(LC_CTYPE, "C.UTF-8");
    query->rules.utf8 = true;
    query->rules.crlf = query->avoids_cr;
    check_strings(query);
    const struct pattern_facts facts =
        query->syntax == SYNTAX_PERL ? (struct pattern_facts){0} : choose_syntax(command, request);
    if (query->syntax == SYNTAX_PERL) {
        settle_for_perl(command, request);
    } else {
        settle_by_facts(command, request, facts);
    }
    if (request->places_matches && query->pattern_count > 1 && are_all_plain(query)) {
        drop_overruled(&command->patterns, query);
    } else if (request->places_matches && query->pattern_count > 1 && !facts.is_faulty) {
        join(command, "", "");
    }
    if (query->patterns == &command->joined_pattern) {
        command->patterns.file_count = 0; /* so that no message blames a line */
    }
    if (query->rules.multiline && settings->format == count_format) {
        settings->format = match_count_format;
    }
}

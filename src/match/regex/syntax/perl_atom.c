#include "match/regex/syntax/perl_atom.h"

#include "base/utf8.h"
#include "match/case/case.h"
#include "match/word.h"

/* The options that can change what a set holds. */
#define SET_OPTIONS (PCRE2_CASELESS | PCRE2_DOTALL | PCRE2_EXTENDED_MORE | PCRE2_UCP | PCRE2_UTF)

/* Unicode's words, in PCRE2's syntax. */
#define WORD "[" UNICODE_WORD_MEMBERS "]"
#define NOT_WORD "[^" UNICODE_WORD_MEMBERS "]"

struct node *perl_approximate(struct perl_parser *parser, enum fidelity fidelity) {
    if (fidelity > parser->result.fidelity) {
        parser->result.fidelity = fidelity;
    }
    return node_new(NODE_SEQUENCE);
}

void perl_rewrite(struct perl_parser *parser, size_t start, const char *text) {
    struct buffer *source = &parser->result.source;
    buffer_append(source, bytes_slice(parser->reader.pattern, parser->copied, start));
    buffer_append_text(source, text);
    parser->copied = parser->reader.at;
}

/* Whether the spelling of a set proves that its members, case aside, are ASCII. */
static bool spells_only_ascii(struct bytes spelling, uint32_t options) {
    struct reader reader = {.pattern = spelling};
    const bool has_wide_classes = options & PCRE2_UCP;
    bool only_ascii = !reader_sees(&reader, ".") && ascii_prefix(spelling) == spelling.length;
    while (only_ascii && !reader_done(&reader)) {
        if (reader_take(&reader, "\\")) {
            only_ascii = reader_take_any(&reader, "abefnrt !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~") ||
                         (!has_wide_classes && reader_take_any(&reader, "dsw")) ||
                         (reader_take(&reader, "x") && reader_take_any(&reader, "01234567"));
        } else {
            only_ascii =
                !reader_sees(&reader, "^") && !(has_wide_classes && reader_sees(&reader, "[:"));
            reader.at++;
        }
    }
    return only_ascii;
}

const struct charset *perl_set(struct bytes spelling, uint32_t options, const struct query *query,
                               struct charset_pool *pool) {
    options &= SET_OPTIONS;
    struct buffer key = {0};
    buffer_append(&key, (struct bytes){(const uint8_t *)&options, sizeof options});
    buffer_append(&key, spelling);
    const struct charset *found = charset_pool_find(pool, buffer_bytes(&key));
    if (!found) {
        int error;
        size_t offset;
        const struct charset set = {
            .code = pcre2_compile(spelling.data, spelling.length, options | PCRE2_ANCHORED, &error,
                                  &offset, NULL),
            .ignore_case = options & PCRE2_CASELESS,
            .rules = query->rules,
            .is_wide = !spells_only_ascii(spelling, options),
        };
        found = set.code ? charset_pool_add(pool, buffer_bytes(&key), set) : NULL;
    }
    buffer_free(&key);
    return found;
}

const char *perl_word_class(const struct query *query) {
    return has_unicode_words(&query->rules) ? WORD : query->rules.utf8 ? "[\\p{L}\\p{Nd}_]" : "\\w";
}

const struct charset *perl_word_set(const struct query *query, struct charset_pool *pool) {
    return perl_set(bytes_of(perl_word_class(query)), query->rules.utf8 ? PCRE2_UTF : 0, query,
                    pool);
}

static struct node *set_spelt(struct perl_parser *parser, struct bytes spelling) {
    const struct charset *set =
        perl_set(spelling, parser->options, parser->reader.query, parser->pool);
    return set ? node_new_set(set) : perl_approximate(parser, TREE_IS_USELESS);
}

/* The set that the pattern spells from `start` up to the reader. */
static struct node *set_since(struct perl_parser *parser, size_t start) {
    return set_spelt(parser, bytes_slice(parser->reader.pattern, start, parser->reader.at));
}

/* The same, for a spelling that takes the place of that part of the pattern. */
static struct node *set_rewritten(struct perl_parser *parser, size_t start, const char *spelling) {
    perl_rewrite(parser, start, spelling);
    return set_spelt(parser, bytes_of(spelling));
}

struct node *perl_backref(struct perl_parser *parser, unsigned group) {
    node_free(perl_approximate(parser, TREE_IS_FILTER));
    parser->result.any =
        perl_set(bytes_of("."), parser->options | PCRE2_DOTALL, parser->reader.query, parser->pool);
    struct node *backref = node_new(NODE_BACKREF);
    backref->group = group;
    backref->ignore_case = parser->options & PCRE2_CASELESS;
    return backref;
}

static struct node *literal_of(struct perl_parser *parser, uint32_t character) {
    reader_note_literal(&parser->reader, character);
    const bool utf8 = parser->reader.query->rules.utf8;
    const bool ignore_case = parser->options & PCRE2_CASELESS;
    if (ignore_case && (character < 0x80 || (utf8 && character < CASED_LIMIT))) {
        character = case_fold(CASE_BY_FOLDING, character);
    }
    uint8_t bytes[UTF8_MAX_LENGTH];
    return node_new_literal((struct bytes){bytes, character_encode(character, utf8, bytes)},
                            ignore_case);
}

/* Across lines a newline may follow a CR, except in look-behind, whose length PCRE2 must know. */
static struct node *literal_since(struct perl_parser *parser, size_t start, uint32_t character) {
    if (character == '\n' && newline_takes_cr(parser->reader.query) && parser->look_behinds == 0) {
        perl_rewrite(parser, start, "(?:\\r?\\n)");
    }
    return literal_of(parser, character);
}

/* As look-around, a few hundred edges would be too large for PCRE2. */
static void rewrite_as_callout(struct perl_parser *parser, size_t start, enum assertion assertion) {
    perl_rewrite(parser, start, "");
    buffer_printf(&parser->result.source, "(?C%d)", (int)assertion);
    parser->result.has_word_callouts = true;
}

static struct node *word_assertion(struct perl_parser *parser, size_t start,
                                   enum assertion assertion) {
    const struct query *query = parser->reader.query;
    if (parser->spells_out_words) {
        rewrite_as_callout(parser, start, assertion);
        return node_new_assertion(assertion, perl_word_set(query, parser->pool));
    }
    const uint32_t options = parser->options & (PCRE2_UCP | PCRE2_UTF);
    return node_new_assertion(assertion, perl_set(bytes_of("\\w"), options, query, parser->pool));
}

/* Under -z a line may hold newlines, which some anchors heed but a tree's cannot. Across lines,
 * those that do not heed them stand for the ends of the text. */
static struct node *line_assertion(struct perl_parser *parser, enum assertion assertion,
                                   bool heeds_newlines) {
    if (parser->reader.query->rules.multiline && !heeds_newlines) {
        return node_new_assertion(assertion == AT_LINE_START ? AT_TEXT_START : AT_TEXT_END, NULL);
    }
    return heeds_newlines && parser->reader.query->rules.eol != '\n'
               ? perl_approximate(parser, TREE_IS_FILTER)
               : node_new_assertion(assertion, NULL);
}

/* Steps over [:name:] if that comes next. */
static bool skip_named_class(struct reader *reader) {
    struct reader ahead = *reader;
    if (!reader_take(&ahead, "[:")) {
        return false;
    }
    reader_note_class(&ahead);
    while (reader_take_any(&ahead, "^abcdefghijklmnopqrstuvwxyz")) {
    }
    if (!reader_take(&ahead, ":]")) {
        return false;
    }
    *reader = ahead;
    return true;
}

/* Steps over the start of a bracket expression, after its [, and returns whether it is negated. A ]
 * that comes first is a member. */
static bool skip_class_start(struct reader *reader, bool ignores_blanks) {
    bool negated = false;
    for (;;) {
        if (!negated && reader_take(reader, "^")) {
            negated = true;
        } else if (!reader_take(reader, "\\E") && !reader_take(reader, "\\Q\\E") &&
                   !(ignores_blanks && reader_take_any(reader, " \t"))) {
            break;
        }
    }
    reader_take(reader, "]");
    return negated;
}

static uint32_t braced_number(struct reader *reader, unsigned base) {
    while (reader_take_any(reader, " \t")) {
    }
    const uint32_t number = reader_number(reader, base, SIZE_MAX);
    reader_skip_past(reader, "}");
    return number;
}

/* The character that an escape stands for. */
static uint32_t escaped_character(struct reader *reader) {
    static const char letters[] = "aefnrt";
    static const char controls[] = "\a\033\f\n\r\t";
    const int next = reader_peek(reader);
    if (reader_take_any(reader, letters)) {
        return (uint32_t)controls[strchr(letters, next) - letters];
    }
    if (reader_take(reader, "x{") || reader_take(reader, "N{U+")) {
        return braced_number(reader, 16);
    }
    if (reader_take(reader, "o{")) {
        return braced_number(reader, 8);
    }
    if (reader_take(reader, "x")) {
        return reader_number(reader, 16, 2);
    }
    if (next >= '0' && next <= '7') {
        return reader_number(reader, 8, 3);
    }
    const bool is_control = reader_take(reader, "c");
    const uint32_t character = reader_done(reader) ? 0 : reader_character(reader);
    return is_control ? (ascii_is_letter((uint8_t)character) ? character & 0x1f : character ^ 0x40)
                      : character;
}

static bool take_backslash(struct reader *reader) {
    if (!reader_take(reader, "\\")) {
        return false;
    }
    struct reader ahead = *reader;
    reader->facts.has_byte_escape |= reader_take_any(&ahead, "xo23");
    return true;
}

/* Steps over the rest of an escape, if it stands for a set. */
static bool skip_set_escape(struct reader *reader) {
    if (!reader_take_any(reader, "pP")) {
        return !reader_sees(reader, "N{U+") && reader_take_any(reader, "dDhHNsSvVwW");
    }
    if (reader_take(reader, "{")) {
        reader_skip_past(reader, "}");
    } else {
        reader->at += !reader_done(reader);
    }
    return true;
}

static void skip_class_member(struct reader *reader) {
    if (reader_take(reader, "\\Q")) {
        while (!reader_done(reader) && !reader_take(reader, "\\E")) {
            reader_note_literal(reader, reader_character(reader));
        }
    } else if (!skip_named_class(reader) && !reader_take(reader, "\\E")) {
        const bool is_escape = take_backslash(reader);
        if (!is_escape || !skip_set_escape(reader)) {
            reader_note_literal(reader, (is_escape ? escaped_character : reader_character)(reader));
        }
    }
}

/* What follows the [ at `start`. PCRE2 cannot list the complement of several properties in a class,
 * so \W leaves it for a test outside. Surrogates keep its place, since no text holds one. */
static struct node *parse_class(struct perl_parser *parser, size_t start) {
    struct reader *reader = &parser->reader;
    const bool negated = skip_class_start(reader, parser->options & PCRE2_EXTENDED_MORE);
    struct buffer listed = {0};
    size_t copied = start;
    bool has_non_words = false;
    while (!reader_done(reader) && !reader_take(reader, "]")) {
        const size_t member = reader->at;
        const bool is_word = reader_take(reader, "\\w") || reader_take(reader, "[:word:]");
        if (!is_word && !reader_take(reader, "\\W") && !reader_take(reader, "[:^word:]")) {
            skip_class_member(reader);
        } else if (parser->spells_out_words) {
            buffer_append(&listed, bytes_slice(reader->pattern, copied, member));
            buffer_append_text(&listed, is_word ? UNICODE_WORD_MEMBERS : "\\p{Cs}");
            copied = reader->at;
            has_non_words |= !is_word;
        }
    }
    if (copied == start) {
        return set_since(parser, start);
    }
    perl_rewrite(parser, start, "");
    struct buffer *source = &parser->result.source;
    const size_t spelling = source->length;
    if (has_non_words) {
        buffer_append_text(source, negated ? "(?:(?=" WORD ")" : "(?:" NOT_WORD "|(?=" WORD ")");
    }
    buffer_append(source, buffer_bytes(&listed));
    buffer_append(source, bytes_slice(reader->pattern, copied, reader->at));
    buffer_append_text(source, has_non_words ? ")" : "");
    buffer_free(&listed);
    return set_spelt(parser, bytes_slice(buffer_bytes(source), spelling, source->length));
}

/* Digits after a backslash are octal unless they can be the number of a group. */
static bool sees_backref(const struct perl_parser *parser) {
    struct reader ahead = parser->reader;
    const int first = reader_peek(&ahead);
    const uint32_t number = reader_number(&ahead, 10, SIZE_MAX);
    return first >= '1' && first <= '9' &&
           (first >= '8' || number < 10 || number <= parser->capture_count);
}

/* NULL unless an assertion follows the backslash at `start`. */
static struct node *parse_assertion_escape(struct perl_parser *parser, size_t start) {
    struct reader *reader = &parser->reader;
    if (reader_take(reader, "b")) {
        return word_assertion(parser, start, AT_WORD_EDGE);
    }
    if (reader_take(reader, "B")) {
        return word_assertion(parser, start, AT_NO_WORD_EDGE);
    }
    if (reader_take(reader, "A")) {
        perl_rewrite(parser, start, "(?-m:^)");
        return line_assertion(parser, AT_LINE_START, false);
    }
    if (reader_take(reader, "z")) {
        perl_rewrite(parser, start, "(?-m:$)");
        return line_assertion(parser, AT_TERMINATOR, false);
    }
    if (reader->query->rules.multiline && reader_take(reader, "Z")) {
        perl_rewrite(parser, start,
                     ends_in_crlf(&reader->query->rules) ? "(?-m:(?=(?:\\r?\\n)?$))"
                                                         : "(?-m:(?=\\n?$))");
        reader->facts.spans_lines = true;
        return perl_approximate(parser, TREE_IS_FILTER);
    }
    if (reader_take(reader, "Z")) {
        perl_rewrite(parser, start,
                     ends_in_crlf(&reader->query->rules) ? "(?-m:(?=\\r?$))" : "(?-m:(?=\\n?$))");
        return line_assertion(parser, AT_LINE_END, true);
    }
    return reader_take_any(reader, "GK") ? perl_approximate(parser, TREE_IS_FILTER) : NULL;
}

/* What follows the backslash at `start`. */
static struct node *parse_escape(struct perl_parser *parser, size_t start) {
    struct reader *reader = &parser->reader;
    struct node *assertion = parse_assertion_escape(parser, start);
    if (assertion) {
        return assertion;
    }
    const int letter = reader_peek(reader);
    if (parser->spells_out_words && reader_take_any(reader, "wW")) {
        return set_rewritten(parser, start, letter == 'w' ? WORD : NOT_WORD);
    }
    if (skip_set_escape(reader)) {
        return set_since(parser, start);
    }
    if (reader->query->rules.eol == '\n' && !reader->query->rules.multiline &&
        reader_take(reader, "R")) {
        return set_spelt(parser, bytes_of("\\v")); /* a line cannot hold a whole CRLF */
    }
    if (reader_take_any(reader, "RX")) {
        reader->facts.spans_lines = true;
        return perl_backref(parser, 0);
    }
    if (reader_take(reader, "C")) {
        return perl_approximate(parser, TREE_IS_USELESS);
    }
    parser->result.recurses |= reader_sees(reader, "g<") || reader_sees(reader, "g'");
    if (sees_backref(parser)) {
        return perl_backref(parser, reader_number(reader, 10, SIZE_MAX));
    }
    if (reader_take_any(reader, "gk")) {
        if (reader_take_any(reader, "{<'")) {
            reader_skip_past(reader, "}>'");
        } else {
            reader_take_any(reader, "+-");
            reader_number(reader, 10, SIZE_MAX);
        }
        return perl_backref(parser, 0);
    }
    return literal_since(parser, start, escaped_character(reader));
}

struct node *parse_perl_atom(struct perl_parser *parser) {
    struct reader *reader = &parser->reader;
    const size_t start = reader->at;
    const bool is_multiline = parser->options & PCRE2_MULTILINE;
    if (parser->is_quoting) {
        return literal_of(parser, reader_character(reader));
    }
    if (take_backslash(reader)) {
        return parse_escape(parser, start);
    }
    const bool starts_word = reader_take(reader, "[[:<:]]");
    if (starts_word || reader_take(reader, "[[:>:]]")) {
        if (parser->spells_out_words) {
            rewrite_as_callout(parser, start, AT_WORD_EDGE);
            buffer_append_text(&parser->result.source,
                               starts_word ? "(?=" WORD ")" : "(?<=" WORD ")");
        }
        return perl_approximate(parser, TREE_IS_FILTER); /* PCRE2 reads these as look-around */
    }
    if (reader_take(reader, "[")) {
        return parse_class(parser, start);
    }
    if (reader_take(reader, ".")) {
        return set_since(parser, start);
    }
    if (reader_take(reader, "^")) {
        return line_assertion(parser, AT_LINE_START, is_multiline);
    }
    if (reader_take(reader, "$")) {
        perl_rewrite(parser, start, ends_in_crlf(&reader->query->rules) ? "(?=\\r?$)" : "$");
        return line_assertion(parser, AT_LINE_END, is_multiline);
    }
    return literal_since(parser, start, reader_character(reader));
}

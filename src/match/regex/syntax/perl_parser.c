#include "match/regex/syntax/perl_parser.h"

#include "base/alloc.h"
#include "match/regex/syntax/perl_atom.h"
#include "match/word.h"

/* A group or an atom. Positive look-around matches the empty string as far as the tree goes, but
 * what it looks for may make a better filter. */
struct piece {
    struct node *node;
    struct node *ahead;
    struct node *behind;
};

static struct node *parse_choice(struct perl_parser *parser, bool is_outermost);

uint32_t perl_options(const struct query *query) {
    const uint32_t across_lines =
        PCRE2_MULTILINE | PCRE2_ALT_CIRCUMFLEX | (query->rules.dotall ? PCRE2_DOTALL : 0);
    return PCRE2_DOLLAR_ENDONLY | (query->rules.multiline ? across_lines : 0) |
           (query->ignore_case ? PCRE2_CASELESS : 0) |
           (query->rules.utf8 ? PCRE2_UTF | (query->rules.unicode ? PCRE2_UCP : 0) : 0);
}

static bool take_one_of(struct reader *reader, const char *const *texts, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (reader_take(reader, texts[i])) {
            return true;
        }
    }
    return false;
}

/* Steps over what (?x) ignores. */
static bool skip_layout(struct perl_parser *parser) {
    static const char *const spaces[] = {"\xc2\x85", "\u200e", "\u200f", "\u2028", "\u2029"};
    struct reader *reader = &parser->reader;
    if (reader_sees(reader, "#")) {
        const size_t start = reader->at;
        reader_skip_past(reader, "\n");
        perl_rewrite(parser, start, "");
        return true;
    }
    return reader_take_any(reader, " \t\n\v\f\r") ||
           (reader->query->rules.utf8 ? take_one_of(reader, spaces, COUNT_OF(spaces))
                                      : reader_take(reader, "\x85"));
}

/* Steps over \Q, \E, comments and layout. Returns whether what comes next may be an operator. */
static bool skip_ignored(struct perl_parser *parser) {
    struct reader *reader = &parser->reader;
    for (;;) {
        if (reader_take(reader, "\\E")) {
            parser->is_quoting = false;
        } else if (parser->is_quoting) {
            return false;
        } else if (reader_take(reader, "\\Q")) {
            parser->is_quoting = true;
        } else if (reader_take(reader, "(?#")) {
            reader_skip_past(reader, ")");
        } else if (!(parser->options & PCRE2_EXTENDED) || !skip_layout(parser)) {
            return true;
        }
    }
}

static bool take_operator(struct perl_parser *parser, const char *text) {
    return skip_ignored(parser) && reader_take(&parser->reader, text);
}

static void give_up(struct perl_parser *parser) {
    parser->result.fidelity = TREE_IS_USELESS;
}

/* Reads the letters of (?i-s) or (?i-s:, and applies them. */
static void parse_flags(struct perl_parser *parser) {
    static const char letters[] = "imsxUnJ";
    static const uint32_t options[] = {
        PCRE2_CASELESS, PCRE2_MULTILINE, PCRE2_DOTALL, PCRE2_EXTENDED, PCRE2_UNGREEDY, 0, 0};
    struct reader *reader = &parser->reader;
    if (reader_take(reader, "^")) {
        parser->options &= ~(PCRE2_CASELESS | PCRE2_MULTILINE | PCRE2_DOTALL | PCRE2_EXTENDED |
                             PCRE2_EXTENDED_MORE);
    }
    uint32_t flags[2] = {0, 0}; /* to set, and to clear */
    for (bool clears = false; !reader_done(reader) && !strchr(":)", reader_peek(reader));) {
        const int next = reader_peek(reader);
        if (reader_take(reader, "xx")) {
            flags[clears] |= PCRE2_EXTENDED | PCRE2_EXTENDED_MORE;
        } else if (reader_take_any(reader, letters)) {
            flags[clears] |= options[strchr(letters, next) - letters];
            parser->result.renumbers |= next == 'n';
        } else if (reader_take(reader, "-")) {
            clears = true;
        } else {
            /* Later releases of PCRE2 have (?a), which keeps classes to ASCII. */
            parser->spells_out_words &= next != 'a';
            give_up(parser);
            reader->at++;
        }
    }
    if ((flags[0] | flags[1]) & PCRE2_EXTENDED) {
        parser->options &= ~PCRE2_EXTENDED_MORE;
    }
    parser->options = (parser->options | flags[0]) & ~flags[1];
    if (flags[1] & PCRE2_EXTENDED) {
        parser->options &= ~PCRE2_EXTENDED_MORE;
    }
}

/* Reads the rest of a group, and then restores the options that held outside it. */
static struct node *parse_body(struct perl_parser *parser, uint32_t outer_options) {
    struct node *body = parse_choice(parser, false);
    reader_take(&parser->reader, ")");
    parser->options = outer_options;
    return body;
}

static struct piece parse_look_around(struct perl_parser *parser, bool looks_behind) {
    const bool is_negative = reader_sees(&parser->reader, "!");
    parser->reader.at++;
    parser->reader.facts.looks_behind |= looks_behind;
    parser->look_behinds += looks_behind;
    struct node *body = parse_body(parser, parser->options);
    parser->look_behinds -= looks_behind;
    struct piece piece = {.node = perl_approximate(parser, TREE_IS_FILTER)};
    if (is_negative) {
        node_free(body);
    } else {
        *(looks_behind ? &piece.behind : &piece.ahead) = body;
    }
    return piece;
}

/* A condition that is look-around is read as the start of the first branch. */
static struct node *parse_conditional(struct perl_parser *parser) {
    struct reader *reader = &parser->reader;
    if (!reader_sees(reader, "(?") && !reader_sees(reader, "(*")) {
        reader_skip_past(reader, ")");
    }
    struct node *branches = parse_body(parser, parser->options);
    node_add(branches, perl_approximate(parser, TREE_IS_FILTER));
    parser->result.has_atomic_parts = true;
    return branches;
}

/* Reads (*VERB), (*VERB:name) or a group with a name in small letters, such as (*atomic:a). */
static struct node *parse_starred(struct perl_parser *parser) {
    struct reader *reader = &parser->reader;
    if (reader_peek(reader) >= 'a') {
        reader_skip_past(reader, ":");
        reader->facts.looks_behind = true; /* as (*plb: does */
        node_free(parse_body(parser, parser->options));
        parser->result.has_atomic_parts = true;
    } else {
        reader_skip_past(reader, ")");
        parser->result.has_verbs = true;
    }
    return perl_approximate(parser, TREE_IS_USELESS);
}

/* A callout's text has any of several delimiters, which are doubled inside it. */
static struct node *parse_callout(struct perl_parser *parser) {
    struct reader *reader = &parser->reader;
    const size_t start = reader->at;
    const int open = reader_peek(reader);
    if (reader_take_any(reader, "`'\"^%#${")) {
        const char close[] = {(char)(open == '{' ? '}' : open), '\0'};
        do {
            reader_skip_past(reader, close);
        } while (reader_take(reader, close));
    }
    reader_skip_past(reader, ")");
    perl_rewrite(parser, start, ")");
    return perl_approximate(parser, TREE_IS_FILTER);
}

static bool sees_reference(const struct reader *reader) {
    struct reader ahead = *reader;
    reader_take_any(&ahead, "+-");
    return reader_take_any(&ahead, "0123456789R&") || reader_sees(reader, "P=") ||
           reader_sees(reader, "P>");
}

/* The tree marks a group only if the pattern seems to refer to it by number. */
static struct node *parse_capture(struct perl_parser *parser) {
    const unsigned number = ++parser->capture_count;
    const struct bytes pattern = parser->reader.pattern;
    const char backref[] = {'\\', (char)('0' + number % 10)};
    const bool is_marked = number <= MAX_BACKREF && !parser->result.renumbers &&
                           memmem(pattern.data, pattern.length, backref, sizeof backref);
    struct node *body = parse_body(parser, parser->options);
    if (!is_marked && !parser->reader.query->keeps_groups) {
        return body;
    }
    struct node *group = node_new(NODE_GROUP);
    group->group = is_marked ? number : 0;
    group->capture = number;
    node_add(group, body);
    return group;
}

/* What follows "(?", other than look-around. */
static struct node *parse_special_group(struct perl_parser *parser) {
    struct reader *reader = &parser->reader;
    const uint32_t outer_options = parser->options;
    if (reader_sees(reader, "(")) {
        return parse_conditional(parser);
    }
    if (reader_take(reader, "C")) {
        return parse_callout(parser);
    }
    if (sees_reference(reader)) {
        parser->result.recurses |= !reader_sees(reader, "P=");
        reader_skip_past(reader, ")");
        return perl_backref(parser, 0);
    }
    if (reader_take(reader, "P<") || reader_take_any(reader, "<'")) {
        reader_skip_past(reader, ">'");
        return parse_capture(parser);
    }
    if (reader_take(reader, ">")) {
        parser->result.has_atomic_parts = true;
        node_free(perl_approximate(parser, TREE_IS_FILTER));
    } else if (reader_take(reader, "|")) {
        parser->result.renumbers = true;
    } else {
        parse_flags(parser);
        if (!reader_take(reader, ":")) {
            reader_take(reader, ")");
            return node_new(NODE_SEQUENCE);
        }
    }
    return parse_body(parser, outer_options);
}

static struct piece parse_group(struct perl_parser *parser) {
    struct reader *reader = &parser->reader;
    if (reader_take(reader, "*")) {
        return (struct piece){.node = parse_starred(parser)};
    }
    if (!reader_take(reader, "?")) {
        return (struct piece){.node = parse_capture(parser)};
    }
    struct reader ahead = *reader;
    const bool looks_behind = reader_take(&ahead, "<");
    if (reader_take_any(&ahead, "=!*")) {
        reader->at += looks_behind;
        return parse_look_around(parser, looks_behind);
    }
    return (struct piece){.node = parse_special_group(parser)};
}

static bool take_count(struct reader *reader, uint32_t *count) {
    const size_t start = reader->at;
    const uint32_t number = reader_number(reader, 10, SIZE_MAX);
    if (reader->at > start) {
        *count = number;
    }
    return reader->at > start;
}

/* Releases of PCRE2 differ on whether {,2} and { 2 } are counts, so those are left to it. */
static bool take_counts(struct perl_parser *parser, struct repeat *repeat) {
    struct reader ahead = parser->reader;
    if (!reader_take(&ahead, "{")) {
        return false;
    }
    if (take_count(&ahead, &repeat->min)) {
        repeat->max = reader_take(&ahead, ",") ? REPEAT_FOREVER : repeat->min;
        take_count(&ahead, &repeat->max);
        if (reader_take(&ahead, "}")) {
            parser->reader = ahead;
            return true;
        }
    }
    bool has_digit = false;
    for (ahead.at = parser->reader.at + 1; reader_take_any(&ahead, "0123456789, \t");) {
        has_digit |= ahead.pattern.data[ahead.at - 1] >= '0';
    }
    if (has_digit && reader_sees(&ahead, "}")) {
        give_up(parser);
    }
    return false;
}

static bool take_repeat(struct perl_parser *parser, struct repeat *repeat) {
    *repeat = (struct repeat){0, REPEAT_FOREVER, false};
    if (take_operator(parser, "+")) {
        repeat->min = 1;
    } else if (take_operator(parser, "?")) {
        repeat->max = 1;
    } else if (!take_operator(parser, "*") &&
               (parser->is_quoting || !take_counts(parser, repeat))) {
        return false;
    }
    if (take_operator(parser, "+")) {
        parser->result.has_atomic_parts = true;
        node_free(perl_approximate(parser, TREE_IS_FILTER));
    } else {
        repeat->is_lazy = take_operator(parser, "?") != ((parser->options & PCRE2_UNGREEDY) != 0);
    }
    return true;
}

/* Brings the source up to the reader, and returns its length. */
static size_t source_length(struct perl_parser *parser) {
    perl_rewrite(parser, parser->reader.at, "");
    return parser->result.source.length;
}

static void insert_text(struct buffer *source, size_t at, const char *text) {
    const size_t length = strlen(text);
    buffer_reserve(source, length);
    memmove(source->data + at + length, source->data + at, source->length - at);
    memcpy(source->data + at, bytes_of(text).data, length);
    source->length += length;
}

static struct piece parse_piece(struct perl_parser *parser) {
    const size_t start = source_length(parser);
    const bool is_group = take_operator(parser, "(");
    struct piece piece =
        is_group ? parse_group(parser) : (struct piece){.node = parse_perl_atom(parser)};
    const size_t end = source_length(parser);
    parser->reader.facts.spans_lines |= !is_group && node_spans_lines(piece.node);
    struct repeat repeat;
    if (!take_repeat(parser, &repeat)) {
        return piece;
    }
    /* PCRE2 10.42 takes (a|^b){0}c to be anchored, unless the group is inside another. */
    if (is_group && repeat.max == 0) {
        insert_text(&parser->result.source, end, ")");
        insert_text(&parser->result.source, start, "(?:");
    }
    node_free(piece.ahead);
    node_free(piece.behind);
    return (struct piece){.node = node_new_repeat(piece.node, repeat)};
}

static bool sees_branch_end(struct perl_parser *parser) {
    const bool may_be_operator = skip_ignored(parser);
    const struct reader *reader = &parser->reader;
    return reader_done(reader) ||
           (may_be_operator && (reader_sees(reader, "|") || reader_sees(reader, ")")));
}

/* In an outermost branch, look-behind takes the place of all that precedes it, and look-ahead of
 * all that follows it, if that can be empty. So (?<=id=)\d+ is filtered as id=\d+. */
static struct node *parse_branch(struct perl_parser *parser, bool is_outermost) {
    struct node *sequence = node_new(NODE_SEQUENCE);
    struct node *ahead = NULL;
    size_t before_ahead = 0;
    for (bool needs_text = false; !sees_branch_end(parser);) {
        struct piece piece = parse_piece(parser);
        if (is_outermost && piece.behind && !needs_text && !ahead) {
            node_truncate(sequence, 0);
            node_add(sequence, piece.behind);
            needs_text = true;
        } else {
            node_free(piece.behind);
        }
        if (is_outermost && piece.ahead && !ahead) {
            ahead = piece.ahead;
            before_ahead = sequence->child_count;
        } else {
            node_free(piece.ahead);
        }
        if (is_outermost && (ahead || !needs_text) && node_traits(piece.node).needs_text) {
            needs_text = true;
            node_free(ahead);
            ahead = NULL;
        }
        node_add(sequence, piece.node);
    }
    if (ahead) {
        node_truncate(sequence, before_ahead);
        node_add(sequence, ahead);
    }
    return sequence;
}

static struct node *parse_choice(struct perl_parser *parser, bool is_outermost) {
    struct node *choice = node_new(NODE_CHOICE);
    do {
        node_add(choice, parse_branch(parser, is_outermost));
    } while (reader_take(&parser->reader, "|"));
    return choice;
}

/* Reads the settings, such as (*UCP), that are valid only at the very start. */
static void parse_settings(struct perl_parser *parser) {
    static const char *const others[] = {"(*ANY", "(*BSR_", "(*CR",  "(*LF",  "(*LIMIT_",
                                         "(*NO_", "(*NOT",  "(*NUL", "(*UCP", "(*UTF"};
    struct reader *reader = &parser->reader;
    for (;;) {
        if (reader->query->rules.utf8 && reader_take(reader, "(*UCP)")) {
            parser->options |= PCRE2_UCP;
        } else if (!reader->query->rules.utf8 || !reader_take(reader, "(*UTF)")) {
            parser->result.has_verbs |= reader_sees(reader, "(*NOTEMPTY");
            if (!take_one_of(reader, others, COUNT_OF(others))) {
                return;
            }
            reader_skip_past(reader, ")");
            give_up(parser);
        }
    }
}

struct perl_pattern parse_perl(struct bytes pattern, const struct query *query,
                               struct charset_pool *pool) {
    struct perl_parser parser = {
        .reader = {.pattern = pattern, .query = query},
        .pool = pool,
        .options = perl_options(query),
        .spells_out_words = has_unicode_words(&query->rules),
    };
    buffer_reserve(&parser.result.source, 0); /* so that even an empty source has an address */
    parse_settings(&parser);
    parser.result.body = parser.reader.at;
    parser.result.tree = parse_choice(&parser, true);
    if (!reader_done(&parser.reader)) {
        give_up(&parser);
    }
    parser.result.facts = parser.reader.facts;
    parser.result.facts.spans_lines |= parser.result.fidelity == TREE_IS_USELESS;
    perl_rewrite(&parser, pattern.length, parser.is_quoting ? "\\E" : "");
    return parser.result;
}

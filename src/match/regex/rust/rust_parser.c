#include "match/regex/rust/rust_parser.h"

#include "match/regex/rust/rust_atom.h"

#include <wctype.h>

enum { DEEPEST = 250 };

static struct node *parse_choice(struct rust_parser *parser);

void rust_skip_blanks(struct rust_parser *parser) {
    struct reader *reader = &parser->reader;
    while (!reader_done(reader)) {
        struct reader ahead = *reader;
        const uint32_t next = reader_character(&ahead);
        if (next == '#' && parser->flags & FLAG_VERBOSE) {
            reader_skip_past(reader, "\n");
        } else if (iswspace(next) || next == 0x85 || next == 0xa0 || next == 0x2007 ||
                   next == 0x202f) {
            reader->at = ahead.at;
        } else {
            return;
        }
    }
}

void rust_descend(struct rust_parser *parser) {
    if (++parser->depth > DEEPEST) {
        reader_fail(&parser->reader, parser->reader.at, "expression nested too deeply");
    }
}

/* Reads the letters of (?i-s) or (?i-s:, and applies them. */
static void parse_flags(struct rust_parser *parser) {
    static const char letters[] = RUST_FLAG_LETTERS;
    struct reader *reader = &parser->reader;
    unsigned seen = 0;
    bool clears = false;
    while (!reader_done(reader) && !reader_sees(reader, ":") && !reader_sees(reader, ")")) {
        const char *letter = memchr(letters, reader_peek(reader), sizeof letters - 1);
        const unsigned flag = letter ? 1U << (letter - letters) : 0;
        if (!clears && reader_sees(reader, "-") && !reader_sees(reader, "-:") &&
            !reader_sees(reader, "-)")) {
            clears = true;
        } else if (flag == 0 || seen & flag) {
            reader_fail(reader, reader->at, flag ? "repeated flag" : "unknown flag");
        }
        seen |= flag;
        parser->flags = clears ? parser->flags & ~flag : parser->flags | flag;
        reader->at++;
    }
}

/* Reads "name>". */
static struct bytes parse_name(struct rust_parser *parser) {
    struct reader *reader = &parser->reader;
    const size_t start = reader->at;
    while (!reader_done(reader) && !reader_sees(reader, ">")) {
        const size_t at = reader->at;
        const uint32_t next = reader_character(reader);
        if (next != '_' && !iswalpha(next) &&
            (at == start || !(iswdigit(next) || next == '.' || next == '[' || next == ']'))) {
            reader_fail(reader, at, "invalid character in a group's name");
        }
    }
    const struct bytes name = bytes_slice(reader->pattern, start, reader->at);
    if (!reader_take(reader, ">") || name.length == 0) {
        reader_fail(reader, start, "a group's name is empty or not closed");
    }
    for (size_t i = 0; i < parser->names.count; i++) {
        if (bytes_equal(literal_list_at(&parser->names, i), name)) {
            reader_fail(reader, start, "two groups have this name");
        }
    }
    return name;
}

/* What follows the ( at `start`. NULL if it only sets flags. */
static struct node *parse_group(struct rust_parser *parser, size_t start) {
    struct reader *reader = &parser->reader;
    const unsigned outer_flags = parser->flags;
    const size_t groups_before = parser->names.count;
    rust_skip_layout(parser);
    if (reader_sees(reader, "?=") || reader_sees(reader, "?!") || reader_sees(reader, "?<=") ||
        reader_sees(reader, "?<!")) {
        reader_fail(reader, start, "look-around needs -P (--pcre2)");
    } else if (reader_take(reader, "?P<") || reader_take(reader, "?<")) {
        literal_list_add(&parser->names, parse_name(parser));
    } else if (reader_sees(reader, "?)") || !reader_take(reader, "?")) {
        literal_list_close(&parser->names);
    } else {
        parse_flags(parser);
        if (reader_take(reader, ")")) {
            return NULL;
        }
        reader_take(reader, ":");
    }
    const unsigned capture = parser->names.count > groups_before ? (unsigned)groups_before + 1 : 0;
    rust_descend(parser);
    struct node *body = parse_choice(parser);
    parser->depth--;
    parser->flags = outer_flags;
    if (!reader_take(reader, ")")) {
        reader_fail(reader, start, "unclosed group");
    }
    if (capture == 0 || !reader->query->keeps_groups) {
        return body;
    }
    struct node *group = node_new(NODE_GROUP);
    group->capture = capture;
    node_add(group, body);
    return group;
}

static bool take_count(struct rust_parser *parser, uint32_t *count) {
    struct reader *reader = &parser->reader;
    rust_skip_blanks(parser);
    const size_t start = reader->at;
    *count = reader_number(reader, 10, SIZE_MAX);
    const bool is_count = reader->at > start && *count < REPEAT_FOREVER;
    rust_skip_blanks(parser);
    return is_count;
}

/* What follows the {. */
static void parse_counts(struct rust_parser *parser, struct repeat *repeat) {
    struct reader *reader = &parser->reader;
    const size_t start = reader->at - 1;
    bool is_valid = take_count(parser, &repeat->min);
    if (reader_take(reader, ",")) {
        rust_skip_layout(parser);
        is_valid &= reader_sees(reader, "}") || take_count(parser, &repeat->max);
    } else {
        repeat->max = repeat->min;
    }
    if (!is_valid || !reader_take(reader, "}")) {
        reader_fail(reader, start, "expected {N}, {N,} or {N,M}, or \\{ for a brace,");
    } else if (repeat->max < repeat->min) {
        reader_fail(reader, start, "a repeat's least count is above its greatest");
    }
    rust_skip_layout(parser);
}

static bool take_repeat(struct rust_parser *parser, struct repeat *repeat) {
    struct reader *reader = &parser->reader;
    rust_skip_layout(parser);
    const int sign = reader_peek(reader);
    if (reader_done(reader) || !reader_take_any(reader, "*+?{")) {
        return false;
    }
    *repeat = (struct repeat){sign == '+', sign == '?' ? 1 : REPEAT_FOREVER, false};
    if (sign == '{') {
        parse_counts(parser, repeat);
    }
    repeat->is_lazy = reader_take(reader, "?") != ((parser->flags & FLAG_LAZY) != 0);
    return true;
}

static void parse_piece(struct rust_parser *parser, struct node *sequence) {
    struct reader *reader = &parser->reader;
    const size_t start = reader->at;
    if (reader_take_any(reader, "*+?{")) {
        reader_fail(reader, start, "nothing to repeat");
        return;
    }
    struct node *node =
        reader_take(reader, "(") ? parse_group(parser, start) : parse_rust_atom(parser);
    if (!node) {
        return;
    }
    const unsigned depth = parser->depth;
    for (struct repeat repeat; take_repeat(parser, &repeat); rust_descend(parser)) {
        node = node_new_repeat(node, repeat);
    }
    parser->depth = depth;
    node_add(sequence, node);
}

static struct node *parse_choice(struct rust_parser *parser) {
    struct reader *reader = &parser->reader;
    struct node *choice = node_new(NODE_CHOICE);
    do {
        struct node *sequence = node_new(NODE_SEQUENCE);
        for (rust_skip_layout(parser);
             !reader_done(reader) && !reader_sees(reader, "|") && !reader_sees(reader, ")");
             rust_skip_layout(parser)) {
            parse_piece(parser, sequence);
        }
        node_add(choice, sequence);
    } while (!reader->fault && reader_take(reader, "|"));
    return choice;
}

static bool has_line_anchor(const struct node *node) {
    bool has = node->kind == NODE_ASSERTION && !node->set;
    for (size_t i = 0; i < node->child_count && !has; i++) {
        has = has_line_anchor(node->children[i]);
    }
    return has;
}

struct node *parse_rust(struct reader *reader, struct charset_pool *pool,
                        struct literal_list *names) {
    const struct query *query = reader->query;
    const struct text_rules *rules = &query->rules;
    struct rust_parser parser = {
        .reader = *reader,
        .on_utf8 = *query,
        .on_bytes = *query,
        .reads_utf8 = rules->utf8,
        .pool = pool,
        .flags = FLAG_LINE_ANCHORS | (query->ignore_case ? FLAG_CASELESS : 0U) |
                 (rules->dotall ? FLAG_DOTALL : 0U) | (rules->unicode ? FLAG_UNICODE : 0U) |
                 (query->avoids_cr ? FLAG_CRLF : 0U),
    };
    parser.on_utf8.rules.utf8 = parser.on_utf8.rules.unicode = true;
    parser.on_bytes.rules.utf8 = false;
    parser.reader.query = &parser.on_utf8;
    const size_t valid = utf8_valid_prefix(reader->pattern);
    if (valid < reader->pattern.length) {
        reader_fail(&parser.reader, valid, "invalid UTF-8 (write a byte as (?-u:\\xFF))");
    }
    struct node *tree = parse_choice(&parser);
    if (!reader_done(&parser.reader)) {
        reader_fail(&parser.reader, parser.reader.at, "unopened group");
    }
    /* ripgrep counts an anchor as a look at a newline, which changes what -c counts. */
    parser.reader.facts.spans_lines = node_spans_lines(tree) || has_line_anchor(tree);
    parser.reader.facts.is_faulty = parser.reader.fault != NULL;
    *reader = parser.reader;
    reader->query = query;
    if (names) {
        literal_list_add_all(names, &parser.names);
    }
    literal_list_free(&parser.names);
    if (reader->fault) {
        node_free(tree);
        return NULL;
    }
    return tree;
}

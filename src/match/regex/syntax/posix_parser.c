#include "match/regex/syntax/posix_parser.h"

#include "base/alloc.h"
#include "match/case/case.h"
#include "match/regex/syntax/bracket.h"
#include "match/word.h"

enum {
    MAX_REPEAT = 32767, /* POSIX's RE_DUP_MAX in the GNU C library */
    MAX_DEPTH = 1000,   /* of groups and repeats; trees are walked by recursion */
};

/* How a syntax spells the operators on which the two differ. */
struct spelling {
    const char *open, *close, *bar, *plus, *optional, *open_brace, *close_brace;
};

static const struct spelling basic = {"\\(", "\\)", "\\|", "\\+", "\\?", "\\{", "\\}"};
static const struct spelling extended = {"(", ")", "|", "+", "?", "{", "}"};

struct parser {
    struct reader reader;
    struct charset_pool *pool;
    const struct spelling *spelling;
    unsigned open_groups;
    unsigned height; /* of the tree last parsed */
    unsigned group_count;
    struct node *groups[MAX_BACKREF + 1];
    unsigned closed; /* a bit for each group that a back-reference may name here */
};

static struct node *parse_choice(struct parser *parser);

static struct charset empty_set(const struct query *query, bool negated) {
    return (struct charset){
        .negated = negated, .ignore_case = query->ignore_case, .rules = query->rules};
}

/* For \w, \W, \s or \S. */
static const struct charset *class_set(struct bytes escape, const struct query *query,
                                       struct charset_pool *pool) {
    const uint8_t letter = escape.data[1];
    struct charset set = empty_set(query, letter != ascii_lower(letter));
    if (ascii_lower(letter) == 's') {
        charset_add_class(&set, bytes_of("space"));
    } else if (has_unicode_words(&query->rules)) {
        set.has_unicode_words = true;
    } else {
        charset_add_class(&set, bytes_of("alnum"));
        charset_add_character(&set, '_');
    }
    return charset_pool_add(pool, escape, set);
}

const struct charset *posix_word_set(const struct query *query, struct charset_pool *pool) {
    return class_set(bytes_of("\\w"), query, pool);
}

const struct charset *posix_dot_set(const struct query *query, struct charset_pool *pool) {
    struct charset set = empty_set(query, true);
    if (query->rules.multiline && !query->rules.dotall) {
        charset_add_character(&set, '\n');
    }
    return charset_pool_add(pool, bytes_of("."), set);
}

static struct bytes read_since(const struct reader *reader, size_t start) {
    return bytes_slice(reader->pattern, start, reader->at);
}

static struct node *parse_character(struct reader *reader) {
    const size_t start = reader->at;
    reader_note_literal(reader, reader_character(reader));
    struct node *node = node_new_literal(bytes_of(""), reader->query->ignore_case);
    case_append_literal(&node->literal, read_since(reader, start), reader->query);
    return node;
}

static struct node *parse_backref(struct parser *parser) {
    struct reader *reader = &parser->reader;
    struct node *node = node_new(NODE_BACKREF);
    node->group = reader_character(reader) - '0';
    node->ignore_case = reader->query->ignore_case;
    if (parser->closed & 1U << node->group) {
        parser->groups[node->group]->group = node->group;
    } else {
        reader_fail(reader, reader->at - 2, "invalid back-reference");
    }
    return node;
}

/* What follows a backslash. */
static struct node *parse_escape(struct parser *parser) {
    static const struct {
        const char *letter;
        enum assertion assertion;
    } anchors[] = {{"`", AT_LINE_START}, {"'", AT_LINE_END},  {"<", AT_WORD_START},
                   {">", AT_WORD_END},   {"b", AT_WORD_EDGE}, {"B", AT_NO_WORD_EDGE}};
    struct reader *reader = &parser->reader;
    const bool is_multiline = reader->query->rules.multiline;
    if (is_multiline && reader_take_any(reader, "`'n")) {
        const uint8_t letter = reader->pattern.data[reader->at - 1];
        return letter == 'n'
                   ? node_new_literal(bytes_of("\n"), reader->query->ignore_case)
                   : node_new_assertion(letter == '`' ? AT_TEXT_START : AT_TEXT_END, NULL);
    }
    for (size_t i = 0; i < COUNT_OF(anchors); i++) {
        if (reader_take(reader, anchors[i].letter)) {
            const enum assertion assertion = anchors[i].assertion;
            return node_new_assertion(assertion, assertion >= AT_WORD_START
                                                     ? posix_word_set(reader->query, parser->pool)
                                                     : NULL);
        }
    }
    const int next = reader_peek(reader);
    if (next < 0) {
        reader_fail(reader, reader->at - 1, "trailing backslash");
        return node_new(NODE_LITERAL);
    }
    if (reader_take_any(reader, "wWsS")) {
        return node_new_set(
            class_set(read_since(reader, reader->at - 2), reader->query, parser->pool));
    }
    reader->facts.escapes_n |= next == 'n';
    return next >= '1' && next <= '9' ? parse_backref(parser) : parse_character(reader);
}

static struct node *parse_group(struct parser *parser, size_t open) {
    struct reader *reader = &parser->reader;
    struct node *group = node_new(NODE_GROUP);
    const unsigned number = group->capture = ++parser->group_count;
    if (++parser->open_groups > MAX_DEPTH) {
        reader_fail(reader, open, "expression nested too deeply");
        return group;
    }
    node_add(group, parse_choice(parser));
    parser->open_groups--;
    parser->height++;
    if (!reader_take(reader, parser->spelling->close)) {
        reader_fail(reader, open, parser->spelling == &basic ? "unmatched \\(" : "unmatched (");
    }
    if (number <= MAX_BACKREF) {
        parser->groups[number] = group;
        parser->closed |= 1U << number;
    }
    return group;
}

/* In the extended syntax, a ) that closes nothing is a character. */
static bool sees_branch_end(const struct parser *parser) {
    const struct reader *reader = &parser->reader;
    return reader_done(reader) || reader_sees(reader, parser->spelling->bar) ||
           (reader_sees(reader, parser->spelling->close) &&
            (parser->open_groups > 0 || parser->spelling == &basic));
}

/* In the basic syntax, ^ and $ are anchors only at the ends of a branch. */
static struct node *parse_atom(struct parser *parser, bool starts_branch) {
    struct reader *reader = &parser->reader;
    const bool is_extended = parser->spelling == &extended;
    const size_t start = reader->at;
    parser->height = 0;
    if (reader_take(reader, parser->spelling->open)) {
        return parse_group(parser, start);
    }
    if (reader_take(reader, "\\")) {
        return parse_escape(parser);
    }
    if (reader_take(reader, ".")) {
        return node_new_set(posix_dot_set(reader->query, parser->pool));
    }
    if (reader_take(reader, "[")) {
        struct charset set = empty_set(reader->query, false);
        parse_bracket(reader, &set);
        return node_new_set(charset_pool_add(parser->pool, read_since(reader, start), set));
    }
    if ((is_extended || starts_branch) && reader_take(reader, "^")) {
        return node_new_assertion(AT_LINE_START, NULL);
    }
    if (reader_take(reader, "$") && (is_extended || sees_branch_end(parser))) {
        return node_new_assertion(AT_LINE_END, NULL);
    }
    reader->at = start;
    return parse_character(reader);
}

/* A count past MAX_REPEAT is given as MAX_REPEAT + 1. */
static uint32_t take_count(struct reader *reader, uint32_t if_absent) {
    const size_t start = reader->at;
    const uint32_t count = (uint32_t)min_size(reader_number(reader, 10, SIZE_MAX), MAX_REPEAT + 1);
    return reader->at > start ? count : if_absent;
}

/* In the extended syntax, a { is a character if what follows does not look like counts, or if
 * they are wrong but there is nothing to repeat. */
static bool take_interval(struct parser *parser, bool has_operand, struct repeat *repeat) {
    struct reader *reader = &parser->reader;
    const size_t open = reader->at;
    if (!reader_take(reader, parser->spelling->open_brace)) {
        return false;
    }
    const bool is_empty = reader_sees(reader, parser->spelling->close_brace);
    repeat->min = take_count(reader, 0);
    repeat->max = reader_take(reader, ",") ? take_count(reader, REPEAT_FOREVER) : repeat->min;
    const bool is_closed = reader_take(reader, parser->spelling->close_brace);
    if (is_closed && !is_empty && repeat->min <= repeat->max) {
        if ((repeat->max == REPEAT_FOREVER ? repeat->min : repeat->max) > MAX_REPEAT) {
            reader_fail(reader, open, "repeat count above 32767");
        }
        return true;
    }
    if (parser->spelling == &basic || (has_operand && (is_closed || reader_sees(reader, ",")))) {
        reader_fail(reader, open,
                    !is_closed && reader_done(reader) ? "unmatched \\{" : "invalid repeat counts");
    }
    reader->at = open;
    return false;
}

static bool take_repeat(struct parser *parser, bool has_operand, struct repeat *repeat) {
    struct reader *reader = &parser->reader;
    if (reader->fault || (!has_operand && parser->spelling == &basic)) {
        return false;
    }
    if (reader_take(reader, "*")) {
        *repeat = (struct repeat){0, REPEAT_FOREVER, false};
    } else if (reader_take(reader, parser->spelling->plus)) {
        *repeat = (struct repeat){1, REPEAT_FOREVER, false};
    } else if (reader_take(reader, parser->spelling->optional)) {
        *repeat = (struct repeat){0, 1, false};
    } else {
        return take_interval(parser, has_operand, repeat);
    }
    return true;
}

static bool is_uncounted(struct repeat repeat) {
    return repeat.min <= 1 && (repeat.max == 1 || repeat.max == REPEAT_FOREVER);
}

/* a*+? is a*. Written out, each such operator would double the time of backtracking. */
static struct node *repeat_of(struct node *node, struct repeat repeat) {
    if (node->kind != NODE_REPEAT || !is_uncounted(node->repeat) || !is_uncounted(repeat)) {
        return node_new_repeat(node, repeat);
    }
    node->repeat.min *= repeat.min;
    node->repeat.max = repeat.max == 1 ? node->repeat.max : REPEAT_FOREVER;
    return node;
}

static struct node *parse_repeats(struct parser *parser, struct node *node, bool has_operand) {
    struct repeat repeat = {0};
    for (size_t at = parser->reader.at; take_repeat(parser, has_operand, &repeat);) {
        node = repeat_of(node, repeat);
        if (++parser->height > MAX_DEPTH) {
            reader_fail(&parser->reader, at, "expression nested too deeply");
        }
    }
    return node;
}

/* With only anchors before it, a repeat operator is a character in the basic syntax. In the
 * extended one it repeats the anchor, or nothing. */
static struct node *parse_branch(struct parser *parser) {
    struct node *sequence = node_new(NODE_SEQUENCE);
    struct repeat of_nothing;
    for (bool after_counts = false; take_repeat(parser, after_counts, &of_nothing);) {
        after_counts |= parser->reader.pattern.data[parser->reader.at - 1] == '}';
    }
    unsigned height = 0;
    for (bool has_operand = false; !sees_branch_end(parser);) {
        struct node *atom = parse_atom(parser, sequence->child_count == 0);
        has_operand |= atom->kind != NODE_ASSERTION;
        node_add(sequence, parse_repeats(parser, atom, has_operand));
        height = height > parser->height ? height : parser->height;
    }
    parser->height = height;
    return sequence;
}

/* A back-reference cannot name a group in another branch. */
static struct node *parse_choice(struct parser *parser) {
    struct node *choice = node_new(NODE_CHOICE);
    const unsigned closed_before = parser->closed;
    unsigned closed_after = 0;
    unsigned height = 0;
    do {
        parser->closed = closed_before;
        node_add(choice, parse_branch(parser));
        closed_after |= parser->closed;
        height = height > parser->height ? height : parser->height;
    } while (!parser->reader.fault && reader_take(&parser->reader, parser->spelling->bar));
    parser->closed = closed_after;
    parser->height = height;
    return choice;
}

struct node *parse_posix(struct reader *reader, struct charset_pool *pool) {
    struct parser parser = {.reader = *reader,
                            .pool = pool,
                            .spelling = reader->query->syntax == SYNTAX_BASIC ? &basic : &extended};
    struct node *tree = parse_choice(&parser);
    *reader = parser.reader;
    reader->facts.spans_lines |= node_spans_lines(tree);
    if (!reader_done(reader)) {
        reader_fail(reader, reader->at, "unmatched \\)");
    }
    return tree;
}

#include "match/regex/facts.h"

#include "match/engines.h"
#include "match/regex/rust/rust_parser.h"
#include "match/regex/syntax/posix_parser.h"

/* Whether the set is written for a line's end, and has no other members of one byte than these. */
static bool is_only_line_end(const struct charset *set, const char *others) {
    struct byte_set rest = set->bytes;
    for (; *others; others++) {
        byte_set_remove(&rest, (uint8_t)*others);
    }
    return set->names_eol && memcmp(&rest, &(struct byte_set){0}, sizeof rest) == 0;
}

/* The node without any repeat that demands it, and without brackets. */
static const struct node *core_of(const struct node *node) {
    while (node->child_count == 1 && (node->kind != NODE_REPEAT || node->repeat.min > 0)) {
        node = node->children[0];
    }
    return node;
}

/* \R and [\r\n] can match the CR of a CRLF, but then no text can follow. */
static bool is_line_break(const struct node *node) {
    node = core_of(node);
    return node->kind == NODE_SET && byte_set_has(&node->set->bytes, '\r') &&
           is_only_line_end(node->set, "\r\v\f");
}

static bool needs_line_end(const struct node *node, uint8_t eol) {
    node = core_of(node);
    if (node->kind == NODE_LITERAL) {
        return node->literal.length > 0 && memchr(node->literal.data, eol, node->literal.length);
    }
    if (node->kind == NODE_SET) {
        return !node->set->is_wide && is_only_line_end(node->set, "");
    }
    if (node->kind != NODE_CHOICE && node->kind != NODE_SEQUENCE) {
        return false;
    }
    size_t needing = 0;
    bool follows_break = false;
    for (size_t i = 0; i < node->child_count; i++) {
        const struct node *child = node->children[i];
        needing +=
            needs_line_end(child, eol) ||
            (follows_break && (child->kind == NODE_BACKREF || node_traits(child).needs_text));
        follows_break |= node->kind == NODE_SEQUENCE && is_line_break(child);
    }
    return node->kind == NODE_CHOICE ? needing == node->child_count : needing > 0;
}

static struct pattern_facts perl_facts(struct bytes pattern, const struct query *query,
                                       struct charset_pool *pool) {
    struct buffer error = {0};
    const bool is_invalid = perl_check(pattern, query, &error) == PERL_INVALID;
    buffer_free(&error);
    if (is_invalid) {
        return (struct pattern_facts){0};
    }
    struct perl_pattern parsed = parse_perl(pattern, query, pool);
    for (size_t i = 0; i < parsed.tree->child_count && parsed.fidelity != TREE_IS_USELESS; i++) {
        parsed.facts.needs_line_end |= needs_line_end(parsed.tree->children[i], query->rules.eol);
    }
    node_free(parsed.tree);
    buffer_free(&parsed.source);
    return parsed.facts;
}

struct pattern_facts pattern_facts_of(struct bytes pattern, const struct query *query) {
    struct reader reader = {.pattern = pattern, .query = query, .allows_any_collation = true};
    struct charset_pool pool = {0};
    if (is_plain_pattern(query, pattern)) {
        while (!reader_done(&reader)) {
            reader.facts.needs_line_end |=
                reader_note_literal(&reader, reader_character(&reader)) == query->rules.eol;
        }
        reader.facts.spans_lines = reader.facts.needs_line_end;
    } else if (query->syntax == SYNTAX_PERL) {
        reader.facts = perl_facts(pattern, query, &pool);
    } else if (query->syntax == SYNTAX_RUST) {
        node_free(parse_rust(&reader, &pool, NULL));
    } else {
        node_free(parse_posix(&reader, &pool));
    }
    charset_pool_free(&pool);
    return reader.facts;
}

struct line_reach line_reach_of(const struct query *query) {
    struct line_reach reach = {0};
    for (size_t i = 0; i < query->pattern_count; i++) {
        const struct pattern_facts facts = pattern_facts_of(query->patterns[i], query);
        reach.spans_lines |= facts.spans_lines;
        reach.looks_behind |= facts.looks_behind;
    }
    return reach;
}

#include "match/regex/rust/rust_atom.h"

#include "match/case/case.h"
#include "match/regex/rust/byte_trees.h"
#include "match/regex/syntax/perl_atom.h"

static struct node *nothing(void) {
    return node_new(NODE_SEQUENCE);
}

/* For a character, or a set that has no other. */
static void note_sole_member(struct rust_parser *parser, size_t start, uint32_t character) {
    const struct query *query = parser->reader.query;
    parser->reader.facts.names_nul |= character == '\0';
    if (!query->rules.multiline &&
        (character == query->rules.eol || (character == '\r' && query->avoids_cr))) {
        reader_fail(&parser->reader, start,
                    "a line's end can be matched only with -U (--multiline),");
    }
}

static struct node *character_node(uint32_t character, bool ignore_case) {
    uint8_t bytes[UTF8_MAX_LENGTH];
    return node_new_literal((struct bytes){bytes, utf8_encode(character, bytes)}, ignore_case);
}

/* A caseless literal has the forms that the text's characters do. Where the flag u says otherwise,
 * they are listed. */
static struct node *literal_of(const struct rust_parser *parser, uint32_t character) {
    const bool is_unicode = parser->flags & FLAG_UNICODE;
    if (!(parser->flags & FLAG_CASELESS) || character >= (is_unicode ? CASED_LIMIT : 0x80)) {
        return character_node(character, parser->flags & FLAG_CASELESS && is_unicode);
    }
    const uint32_t folded = case_fold(CASE_BY_FOLDING, character);
    if (is_unicode == parser->reads_utf8 || (folded < 0x80 && folded != 'k' && folded != 's')) {
        return character_node(folded, true);
    }
    uint32_t forms[MAX_FORMS] = {folded, folded ^ 0x20};
    const size_t count = is_unicode ? case_forms(CASE_BY_FOLDING, folded, forms) : 2;
    struct node *choice = node_new(NODE_CHOICE);
    for (size_t i = 0; i < count; i++) {
        node_add(choice, character_node(forms[i], false));
    }
    return choice;
}

static const struct charset *set_spelt(struct rust_parser *parser, struct bytes spelling) {
    const bool is_unicode = parser->flags & FLAG_UNICODE;
    return perl_set(spelling,
                    (parser->flags & FLAG_CASELESS ? PCRE2_CASELESS : 0) |
                        (is_unicode ? PCRE2_UTF : 0),
                    is_unicode ? &parser->on_utf8 : &parser->on_bytes, parser->pool);
}

static void note_members(struct rust_parser *parser, size_t start, const struct charset *set) {
    struct byte_set bytes = set->bytes;
    if (set->names_eol) {
        byte_set_add(&bytes, set->rules.eol);
    }
    size_t count = set->is_wide ? 2 : 0;
    uint32_t last = 0;
    for (uint32_t byte = 0; byte < BYTE_VALUES; byte++) {
        count += byte_set_has(&bytes, byte);
        last = byte_set_has(&bytes, byte) ? byte : last;
    }
    if (count == 1) {
        note_sole_member(parser, start, last);
    }
    parser->reader.facts.has_byte_escape |= last >= 0x80;
}

/* Under --crlf no match within a line holds a CR. */
static struct node *set_node(struct rust_parser *parser, size_t start, struct buffer *spelling) {
    const struct query *query = parser->reader.query;
    const struct charset *set = set_spelt(parser, buffer_bytes(spelling));
    if (set) {
        note_members(parser, start, set);
    }
    if (set && query->avoids_cr && !query->rules.multiline && byte_set_has(&set->bytes, '\r')) {
        struct buffer without_cr = {0};
        buffer_printf(&without_cr, "(?!\\r)%s", buffer_text(spelling));
        set = set_spelt(parser, buffer_bytes(&without_cr));
        buffer_free(&without_cr);
    }
    if (!set) {
        reader_fail(&parser->reader, start, "class too large");
        return nothing();
    }
    return set->rules.utf8 && parser->reads_utf8
               ? node_new_set(set)
               : byte_tree_of(set, &parser->on_bytes, parser->pool);
}

static struct node *word_assertion(struct rust_parser *parser, size_t start,
                                   enum assertion assertion) {
    const bool is_unicode = parser->flags & FLAG_UNICODE;
    parser->reader.facts.has_unicode_edges |= is_unicode;
    if (is_unicode && !parser->reads_utf8) {
        reader_fail(
            &parser->reader, start,
            "the edge of a Unicode word cannot stand beside bytes beyond ASCII; use (?-u:\\b)");
    }
    return node_new_assertion(
        assertion, perl_word_set(is_unicode ? &parser->on_utf8 : &parser->on_bytes, parser->pool));
}

/* A search within lines takes each for a whole text. If NULs end them, they may hold newlines. */
static struct node *anchor(struct rust_parser *parser, bool is_end, bool heeds_newlines) {
    const struct text_rules *rules = &parser->reader.query->rules;
    if (rules->multiline && !heeds_newlines) {
        return node_new_assertion(is_end ? AT_TEXT_END : AT_TEXT_START, NULL);
    }
    const bool passes_cr =
        heeds_newlines ? parser->flags & FLAG_CRLF : parser->reader.query->avoids_cr;
    parser->reader.facts.heeds_crlf |= is_end && passes_cr;
    struct node *edge = node_new_assertion(!is_end     ? AT_LINE_START
                                           : passes_cr ? AT_LINE_END
                                                       : AT_TERMINATOR,
                                           NULL);
    if (!heeds_newlines || rules->eol == '\n') {
        return edge;
    }
    struct node *choice = node_new(NODE_CHOICE);
    node_add(choice, edge);
    node_add(choice,
             node_new_assertion(is_end ? BEFORE_MEMBER : AFTER_MEMBER,
                                perl_set(bytes_of("\\n"), 0, &parser->on_bytes, parser->pool)));
    return choice;
}

static struct node *parse_item(struct rust_parser *parser, size_t start, struct buffer *spelling) {
    const struct rust_item item = rust_read_item(parser, spelling);
    if (parser->reader.fault) {
        return nothing();
    }
    switch (item.kind) {
    case ITEM_SET:
        return set_node(parser, start, spelling);
    case ITEM_BYTE:
        parser->reader.facts.has_byte_escape = true;
        return node_new_literal((struct bytes){&(uint8_t){(uint8_t)item.value}, 1}, false);
    case ITEM_ASSERTION:
        return item.value < AT_WORD_START ? anchor(parser, item.value == AT_TEXT_END, false)
                                          : word_assertion(parser, start, item.value);
    default:
        note_sole_member(parser, start, item.value);
        return literal_of(parser, item.value);
    }
}

struct node *parse_rust_atom(struct rust_parser *parser) {
    struct reader *reader = &parser->reader;
    const size_t start = reader->at;
    const int first = reader_peek(reader);
    if (reader_take_any(reader, "^$")) {
        return anchor(parser, first == '$', parser->flags & FLAG_LINE_ANCHORS);
    }
    struct buffer spelling = {0};
    struct node *node;
    if (reader_take(reader, ".")) {
        buffer_append_text(&spelling, parser->flags & FLAG_DOTALL ? "[\\d\\D]"
                                      : parser->flags & FLAG_CRLF ? "[^\\r\\n]"
                                                                  : "[^\\n]");
        node = set_node(parser, start, &spelling);
    } else if (reader_take(reader, "[")) {
        rust_read_class(parser, &spelling);
        node = reader->fault ? nothing() : set_node(parser, start, &spelling);
    } else {
        node = parse_item(parser, start, &spelling);
    }
    buffer_free(&spelling);
    return node;
}

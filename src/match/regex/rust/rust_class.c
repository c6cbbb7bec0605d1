/* Classes in brackets. They nest, and have the operators &&, -- and ~~, which are spelt as
 * look-ahead. */
#include "match/regex/rust/rust_atom.h"

#include "base/alloc.h"

/* PCRE2 compiles no more than this, and each ~~ may double a spelling. */
#define LONGEST_SPELLING MIB

/* Members side by side: ranges, which share one pair of brackets, and other sets. */
struct set_union {
    struct buffer ranges;
    struct buffer others; /* each followed by a bar */
};

static bool take_named_class(struct reader *reader, struct buffer *others) {
    static const struct {
        const char *name;
        const char *set;
    } classes[] = {
        {"alnum", "[0-9A-Za-z]"},
        {"alpha", "[A-Za-z]"},
        {"ascii", "[\\x00-\\x7f]"},
        {"blank", "[\\t ]"},
        {"cntrl", "[\\x00-\\x1f\\x7f]"},
        {"digit", "[0-9]"},
        {"graph", "[!-~]"},
        {"lower", "[a-z]"},
        {"print", "[ -~]"},
        {"punct", "[!-/:-@\\[-`{-~]"},
        {"space", "[\\t-\\r ]"},
        {"upper", "[A-Z]"},
        {"word", "[0-9A-Z_a-z]"},
        {"xdigit", "[0-9A-Fa-f]"},
    };
    for (size_t i = 0; reader_sees(reader, "[:") && i < COUNT_OF(classes); i++) {
        struct reader ahead = *reader;
        ahead.at += 2;
        const bool negated = reader_take(&ahead, "^");
        if (reader_take(&ahead, classes[i].name) && reader_take(&ahead, ":]")) {
            *reader = ahead;
            rust_spell_set(others, classes[i].set, negated);
            return true;
        }
    }
    return false;
}

static void add_character(struct buffer *ranges, uint32_t character) {
    buffer_printf(ranges, character < 0x80 ? "\\x%02x" : "\\x{%x}", (unsigned)character);
}

static struct rust_item read_item(struct rust_parser *parser, struct buffer *others) {
    struct reader *reader = &parser->reader;
    const size_t start = reader->at;
    const struct rust_item item = rust_read_item(parser, others);
    if (item.kind == ITEM_ASSERTION) {
        reader_fail(reader, start, "an assertion in a class");
    } else if (item.kind == ITEM_CHARACTER && item.value >= 0x80 &&
               !(parser->flags & FLAG_UNICODE)) {
        reader_fail(reader, start, "a character beyond ASCII in a class without the flag u");
    }
    rust_skip_layout(parser);
    return item;
}

/* Steps over a dash that stands between the ends of a range. */
static bool take_range_dash(struct rust_parser *parser) {
    const size_t start = parser->reader.at;
    if (reader_take(&parser->reader, "-")) {
        rust_skip_layout(parser);
        if (!reader_done(&parser->reader) && !reader_sees(&parser->reader, "]") &&
            !reader_sees(&parser->reader, "-")) {
            return true;
        }
    }
    parser->reader.at = start;
    return false;
}

static void read_member(struct rust_parser *parser, struct set_union *members) {
    struct reader *reader = &parser->reader;
    const size_t start = reader->at;
    const size_t known = members->others.length;
    if (take_named_class(reader, &members->others)) {
        buffer_append_byte(&members->others, '|');
        return;
    }
    if (reader_take(reader, "[")) {
        rust_read_class(parser, &members->others);
    } else {
        const struct rust_item first = read_item(parser, &members->others);
        if (first.kind != ITEM_SET) {
            add_character(&members->ranges, first.value);
        }
        if (take_range_dash(parser)) {
            const struct rust_item last = read_item(parser, &members->others);
            if (first.kind == ITEM_SET || last.kind == ITEM_SET || last.value < first.value) {
                reader_fail(reader, start, "invalid range in a class");
            }
            buffer_append_byte(&members->ranges, '-');
            add_character(&members->ranges, last.value);
        }
    }
    buffer_append_text(&members->others, members->others.length > known ? "|" : "");
}

static bool sees_operator(const struct reader *reader) {
    return reader_sees(reader, "&&") || reader_sees(reader, "--") || reader_sees(reader, "~~");
}

/* Reads up to an operator or the end, and frees the members. */
static void read_union(struct rust_parser *parser, struct set_union members,
                       struct buffer *spelling) {
    struct reader *reader = &parser->reader;
    for (rust_skip_layout(parser);
         !reader_done(reader) && !reader_sees(reader, "]") && !sees_operator(reader);
         rust_skip_layout(parser)) {
        read_member(parser, &members);
    }
    buffer_printf(spelling, members.ranges.length > 0 ? "(?:%s[%s])" : "(?:%s%s(?!))",
                  buffer_text(&members.others), buffer_text(&members.ranges));
    buffer_free(&members.ranges);
    buffer_free(&members.others);
}

/* Dashes at the start stand for themselves, and so does a ] that comes first. */
static struct set_union read_first_members(struct rust_parser *parser) {
    struct set_union members = {0};
    for (rust_skip_layout(parser); reader_take(&parser->reader, "-"); rust_skip_layout(parser)) {
        add_character(&members.ranges, reader_note_literal(&parser->reader, '-'));
    }
    if (members.ranges.length == 0 && reader_take(&parser->reader, "]")) {
        add_character(&members.ranges, reader_note_literal(&parser->reader, ']'));
    }
    return members;
}

static void apply_operator(struct rust_parser *parser, struct buffer *left) {
    const int sign = reader_peek(&parser->reader);
    parser->reader.at += 2;
    struct buffer right = {0};
    struct buffer both = {0};
    read_union(parser, (struct set_union){0}, &right);
    buffer_printf(&both, "(?:(?%c%s)%s", sign == '&' ? '=' : '!', buffer_text(&right),
                  buffer_text(left));
    if (sign == '~') {
        buffer_printf(&both, "|(?!%s)%s", buffer_text(left), buffer_text(&right));
    }
    buffer_append_byte(&both, ')');
    buffer_free(&right);
    buffer_free(left);
    *left = both;
    if (both.length > LONGEST_SPELLING) {
        reader_fail(&parser->reader, parser->reader.at, "class too large");
    }
}

void rust_read_class(struct rust_parser *parser, struct buffer *spelling) {
    struct reader *reader = &parser->reader;
    const size_t start = reader->at - 1;
    rust_descend(parser);
    rust_skip_layout(parser);
    const bool negated = reader_take(reader, "^");
    struct buffer set = {0};
    read_union(parser, read_first_members(parser), &set);
    while (!reader->fault && sees_operator(reader)) {
        apply_operator(parser, &set);
    }
    if (!reader_take(reader, "]")) {
        reader_fail(reader, start, "unclosed class");
    }
    parser->depth--;
    rust_spell_set(spelling, buffer_text(&set), negated);
    buffer_free(&set);
}

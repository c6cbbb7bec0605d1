/* Characters, and all that starts with a backslash but for properties. */
#include "match/regex/rust/rust_atom.h"

#include "base/alloc.h"
#include "match/word.h"

enum { LAST_CODE_POINT = 0x10ffff };

void rust_spell_set(struct buffer *spelling, const char *set, bool negated) {
    buffer_printf(spelling, negated ? "(?:(?!%s)[\\d\\D])" : "%s", set);
}

/* What follows \x, \u or \U, which take so many digits unless these are in braces. */
static struct rust_item read_hexadecimal(struct rust_parser *parser, size_t digits) {
    struct reader *reader = &parser->reader;
    const bool is_braced = reader_take(reader, "{");
    const size_t start = reader->at;
    const uint32_t value = reader_number(reader, 16, is_braced ? SIZE_MAX : digits);
    if (is_braced ? reader->at == start || !reader_take(reader, "}")
                  : reader->at < start + digits) {
        reader_fail(reader, start, "invalid hexadecimal escape");
    } else if (value > LAST_CODE_POINT || (value >= 0xd800 && value < 0xe000)) {
        reader_fail(reader, start, "no character has this number");
    }
    const bool is_byte =
        digits == 2 && !is_braced && value >= 0x80 && !(parser->flags & FLAG_UNICODE);
    return (struct rust_item){is_byte ? ITEM_BYTE : ITEM_CHARACTER, reader->fault ? 0 : value};
}

static bool take_assertion(struct reader *reader, struct rust_item *item) {
    static const struct {
        const char *text;
        enum assertion assertion;
    } assertions[] = {
        {"A", AT_TEXT_START},
        {"z", AT_TEXT_END},
        {"<", AT_WORD_START},
        {">", AT_WORD_END},
        {"b{start}", AT_WORD_START},
        {"b{end}", AT_WORD_END},
        {"b{start-half}", AFTER_NO_WORD},
        {"b{end-half}", BEFORE_NO_WORD},
        {"b", AT_WORD_EDGE},
        {"B", AT_NO_WORD_EDGE},
    };
    for (size_t i = 0; i < COUNT_OF(assertions); i++) {
        if (reader_take(reader, assertions[i].text)) {
            *item = (struct rust_item){ITEM_ASSERTION, assertions[i].assertion};
            return true;
        }
    }
    return false;
}

static void spell_perl_class(const struct rust_parser *parser, uint8_t letter,
                             struct buffer *spelling) {
    static const char letters[] = "dsw";
    static const char *const members[][2] = {
        {"0-9", "\\p{Nd}"},
        {"\\t-\\r ", "\\t-\\r\\x{85}\\p{Z}"},
        {"0-9A-Z_a-z", UNICODE_WORD_MEMBERS},
    };
    buffer_printf(spelling, "[%s%s]", letter < 'a' ? "^" : "",
                  members[strchr(letters, ascii_lower(letter)) - letters]
                         [(parser->flags & FLAG_UNICODE) != 0]);
}

/* What follows the backslash at `start`. */
static struct rust_item read_escape(struct rust_parser *parser, size_t start,
                                    struct buffer *spelling) {
    static const char letters[] = "afnrtv";
    static const char controls[] = "\a\f\n\r\t\v";
    struct reader *reader = &parser->reader;
    const int next = reader_peek(reader);
    struct rust_item item = {ITEM_SET, 0};
    if (reader_take_any(reader, "dDsSwW")) {
        spell_perl_class(parser, (uint8_t)next, spelling);
    } else if (reader_take_any(reader, "pP")) {
        rust_read_property(parser, next == 'P', spelling);
    } else if (reader_take_any(reader, "xuU")) {
        item = read_hexadecimal(parser, next == 'x' ? 2 : next == 'u' ? 4 : 8);
    } else if (reader_take_any(reader, letters)) {
        item =
            (struct rust_item){ITEM_CHARACTER, (uint32_t)controls[strchr(letters, next) - letters]};
    } else if (take_assertion(reader, &item)) {
        return item;
    } else if (next >= 0 && next < 0x80 && (next == '_' || !ascii_is_word((uint8_t)next))) {
        item = (struct rust_item){ITEM_CHARACTER, reader_character(reader)};
    } else {
        reader_fail(reader, start,
                    next < 0                        ? "unfinished escape"
                    : ascii_is_digit((uint8_t)next) ? "a back-reference needs -P (--pcre2)"
                                                    : "unknown escape");
    }
    return item;
}

struct rust_item rust_read_item(struct rust_parser *parser, struct buffer *spelling) {
    struct reader *reader = &parser->reader;
    const size_t start = reader->at;
    const struct rust_item item =
        reader_take(reader, "\\") ? read_escape(parser, start, spelling)
                                  : (struct rust_item){ITEM_CHARACTER, reader_character(reader)};
    if (item.kind == ITEM_CHARACTER || item.kind == ITEM_BYTE) {
        reader_note_literal(reader, item.value);
    }
    return item;
}

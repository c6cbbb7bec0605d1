#include "machine/model_parse.h"

#include "machine/symbol.h"

#include <locale.h>
#include <stdlib.h>

/* Leaves room for probabilities that were rounded to two decimals. */
static const double SUM_TOLERANCE = 0.0201;

enum { MAX_NUMBER_LENGTH = 63, MAX_QUOTED_LENGTH = 40 };

struct parser {
    struct model *model;
    enum model_syntax syntax;
    bool seen[BYTE_VALUES];
    struct buffer *error;
};

static bool is_one_of(uint8_t byte, const char *set) {
    return byte != '\0' && strchr(set, byte);
}

static struct bytes skip(struct bytes text, const char *set) {
    while (text.length > 0 && is_one_of(text.data[0], set)) {
        text = bytes_slice(text, 1, text.length);
    }
    return text;
}

static struct bytes trim_end(struct bytes text, const char *set) {
    while (text.length > 0 && is_one_of(text.data[text.length - 1], set)) {
        text.length--;
    }
    return text;
}

/* Decimal notation with a point, whatever the locale. */
static bool parse_number(struct bytes text, double *number) {
    char digits[MAX_NUMBER_LENGTH + 1] = {0};
    if (text.length == 0 || text.length > MAX_NUMBER_LENGTH ||
        skip(text, "0123456789.eE+-").length > 0) {
        return false;
    }
    memcpy(digits, text.data, text.length);
    const locale_t plain = newlocale(LC_NUMERIC_MASK, "C", (locale_t)0);
    if (!plain) {
        return false;
    }
    const locale_t previous = uselocale(plain);
    char *end;
    *number = strtod(digits, &end);
    uselocale(previous);
    freelocale(plain);
    return *end == '\0';
}

/* Returns what is wrong with the entry, or NULL. */
static const char *parse_entry(struct parser *parser, struct bytes entry) {
    uint8_t symbol;
    const size_t length = symbol_parse(entry, &symbol);
    if (length == 0) {
        return "expected a symbol: one byte, or \\n, \\r, \\t, \\s, \\\\ or \\xNN";
    }
    const bool in_list = parser->syntax == MODEL_LIST;
    const struct bytes rest = bytes_slice(entry, length, entry.length);
    const struct bytes number = skip(rest, in_list ? "= " : " \t,=");
    if (number.length == rest.length) {
        return in_list ? "expected SYMBOL=PROBABILITY, where a symbol is one byte"
                       : "expected a symbol of one byte, then a probability";
    }
    double probability;
    if (!parse_number(trim_end(number, " \t,"), &probability)) {
        return "the probability is not a number";
    }
    if (probability < 0) {
        return "the probability is negative";
    }
    if (probability > 1) {
        return "the probability is more than 1";
    }
    if (parser->seen[symbol]) {
        return "the symbol is repeated";
    }
    parser->seen[symbol] = true;
    parser->model->probability[symbol] = probability;
    return NULL;
}

static bool add_entry(struct parser *parser, struct bytes entry, size_t number) {
    const char *fault = parse_entry(parser, entry);
    if (fault) {
        buffer_printf(parser->error, "%s %zu, '", parser->syntax == MODEL_LIST ? "entry" : "line",
                      number);
        symbols_append(parser->error,
                       bytes_slice(entry, 0, min_size(entry.length, MAX_QUOTED_LENGTH)));
        buffer_printf(parser->error, "': %s", fault);
    }
    return !fault;
}

static bool parse_list(struct parser *parser, struct bytes text) {
    for (size_t number = 1; text.length > 0; number++) {
        if (!starts_with(text, " =")) {
            text = skip(text, " ");
        }
        size_t end = min_size(1, text.length); /* the symbol itself may be a comma */
        while (end < text.length && text.data[end] != ',') {
            end++;
        }
        if (!add_entry(parser, bytes_slice(text, 0, end), number)) {
            return false;
        }
        text = bytes_slice(text, min_size(end + 1, text.length), text.length);
    }
    return true;
}

static bool parse_lines(struct parser *parser, struct bytes text) {
    for (size_t number = 1; text.length > 0; number++) {
        size_t end = 0;
        while (end < text.length && !is_one_of(text.data[end], "\r\n")) {
            end++;
        }
        const struct bytes line = skip(bytes_slice(text, 0, end), " \t");
        if (skip(line, " \t,").length > 0 && !add_entry(parser, line, number)) {
            return false;
        }
        text = bytes_slice(text, end, text.length);
        text = bytes_slice(text, starts_with(text, "\r\n") ? 2 : min_size(1, text.length),
                           text.length);
    }
    return true;
}

/* Symbols are bytes, so UTF-16 can only usefully hold ASCII; the rest becomes a malformed entry. */
static bool parse_utf16(struct parser *parser, struct bytes text) {
    const size_t low = text.data[0] == 0xff ? 0 : 1;
    struct buffer narrow = {0};
    for (size_t at = 2; at + 1 < text.length; at += 2) {
        const uint8_t byte = text.data[at + low];
        const bool is_ascii = text.data[at + 1 - low] == 0 && byte < 0x80;
        buffer_append(&narrow, is_ascii ? (struct bytes){&byte, 1} : bytes_of("\xef\xbf\xbd"));
    }
    const bool parsed = parse_lines(parser, buffer_bytes(&narrow));
    buffer_free(&narrow);
    return parsed;
}

static bool parse_file(struct parser *parser, struct bytes text) {
    if (starts_with(text, "\xff\xfe") || starts_with(text, "\xfe\xff")) {
        return parse_utf16(parser, text);
    }
    return parse_lines(parser, without_utf8_mark(text));
}

static bool normalise(struct model *model, struct buffer *error) {
    double sum = 0;
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        sum += model->probability[byte];
    }
    if (sum < 1 - SUM_TOLERANCE || sum > 1 + SUM_TOLERANCE) {
        buffer_printf(error, "the probabilities sum to %g, not 1", sum);
        return false;
    }
    for (size_t byte = 0; byte < BYTE_VALUES; byte++) {
        model->probability[byte] /= sum;
    }
    return true;
}

bool model_parse(struct model *model, struct bytes text, enum model_syntax syntax,
                 struct buffer *error) {
    *model = (struct model){0};
    struct parser parser = {.model = model, .syntax = syntax, .error = error};
    const bool parsed =
        syntax == MODEL_LIST ? parse_list(&parser, text) : parse_file(&parser, text);
    return parsed && normalise(model, error);
}

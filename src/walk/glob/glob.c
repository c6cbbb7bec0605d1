#include "walk/glob/glob.h"

#include "base/alloc.h"
#include "base/utf8.h"

#define MOST_SPELLED_OUT (4 * MIB)

/* A byte of the path. Without regard to case git tries its small form, and its capital too only
 * against ranges and classes, so that "[A]" and "\A" then match nothing. */
struct subject {
    uint8_t byte;
    uint8_t capital; /* the same, unless case is ignored */
};

static bool in_range(struct subject subject, uint8_t first, uint8_t last) {
    return (first <= subject.byte && subject.byte <= last) ||
           (first <= subject.capital && subject.capital <= last);
}

/* Reads "[:alpha:]", whose name is given. Returns false if there is no such class. */
static bool match_class(struct bytes name, struct subject subject, bool *matched) {
    static const struct {
        const char *name;
        const char *ranges; /* pairs of first and last */
    } classes[] = {
        {"alnum", "09AZaz"},   {"alpha", "AZaz"},
        {"blank", "  \t\t"},   {"cntrl", "\1\37\177\177"},
        {"digit", "09"},       {"graph", "!~"},
        {"lower", "az"},       {"print", " ~"},
        {"punct", "!/:@[`{~"}, {"space", "  \t\n\r\r"},
        {"upper", "AZ"},       {"xdigit", "09AFaf"},
    };
    for (size_t i = 0; i < COUNT_OF(classes); i++) {
        if (bytes_are(name, classes[i].name)) {
            for (const char *range = classes[i].ranges; *range; range += 2) {
                *matched |= in_range(subject, (uint8_t)range[0], (uint8_t)range[1]);
            }
            return true;
        }
    }
    return false;
}

/* The "]" of the "[:name:]" that starts here, or NULL if none does. */
static const char *end_of_class(const char *at) {
    const char *end = at[0] == '[' && at[1] == ':' ? strchr(at + 2, ']') : NULL;
    return end && end > at + 2 && end[-1] == ':' ? end : NULL;
}

/* Reads a byte that may be quoted, and returns the rest, or NULL at the end of the glob. */
static const char *read_literal(const char *at, uint8_t *byte) {
    at += *at == '\\';
    *byte = (uint8_t)*at;
    return *at ? at + 1 : NULL;
}

/* Reads one byte, range or class between brackets. */
static const char *match_member(const char *at, struct subject subject, bool *matched) {
    const char *class_end = end_of_class(at);
    if (class_end) {
        const struct bytes name = {(const uint8_t *)at + 2, (size_t)(class_end - at) - 3};
        return match_class(name, subject, matched) ? class_end + 1 : NULL;
    }
    uint8_t first;
    at = read_literal(at, &first);
    *matched |= subject.byte == first; /* even if it starts a range that runs backwards */
    if (at && at[0] == '-' && at[1] != ']') {
        uint8_t last;
        at = read_literal(at + 1, &last);
        *matched |= in_range(subject, first, last);
    }
    return at;
}

/* Returns the rest after the "]", or NULL if the brackets are malformed. */
static const char *match_brackets(const char *at, struct subject subject, bool *matched) {
    const bool negated = at[1] == '!' || at[1] == '^';
    at += 1 + negated;
    bool listed = false;
    do {
        at = match_member(at, subject, &listed);
    } while (at && *at != ']');
    *matched = listed != negated && subject.byte != '/';
    return at ? at + 1 : NULL;
}

/* Returns the rest of the glob if it starts with something that matches this byte. */
static const char *match_byte(const char *glob, uint8_t byte, bool ignore_case) {
    const bool folds = ignore_case && ascii_is_letter(byte);
    const struct subject subject = {folds ? byte | 0x20 : byte, folds ? byte & 0xdf : byte};
    bool matched;
    const char *rest;
    if (*glob == '?') {
        matched = byte != '/';
        rest = glob + 1;
    } else if (*glob == '[') {
        rest = match_brackets(glob, subject, &matched);
    } else {
        uint8_t literal;
        rest = read_literal(glob, &literal);
        matched = literal == subject.byte || (literal == subject.capital && *glob != '\\');
    }
    return matched ? rest : NULL;
}

/* Whether a run of stars may match slashes. Git compares a glob's leading literal bytes apart, and
 * so takes stars that follow them for the start of a component. */
static bool spans_components(const char *glob, const char *stars, const char *after) {
    return after - stars > 1 && (!*after || *after == '/' || (*after == '\\' && after[1] == '/')) &&
           (stars == glob + strcspn(glob, "*?[\\") || stars[-1] == '/');
}

/* Where to go on from if a wildcard has to match more. */
struct retry {
    const char *glob; /* NULL if there is no such wildcard */
    size_t at;
};

/* Only the last star and the last double star are ever lengthened: what an earlier one could take,
 * they can too. */
bool glob_matches(const char *glob, struct bytes path, bool ignore_case) {
    struct retry star = {0};
    struct retry double_star = {0};
    bool whole_components = false;
    const char *rest = glob;
    for (size_t at = 0; *rest || at < path.length;) {
        if (*rest == '*') {
            const char *stars = rest;
            while (*rest == '*') {
                rest++;
            }
            star = (struct retry){rest, at};
            if (spans_components(glob, stars, rest)) {
                whole_components = *rest == '/';
                rest += whole_components;
                double_star = (struct retry){rest, at};
                star.glob = NULL;
            }
        } else if (at < path.length && (rest = match_byte(rest, path.data[at], ignore_case))) {
            at++;
        } else if (star.glob && star.at < path.length && path.data[star.at] != '/') {
            rest = star.glob;
            at = ++star.at;
        } else if (double_star.glob) {
            do {
                if (double_star.at++ == path.length) {
                    return false;
                }
            } while (whole_components && path.data[double_star.at - 1] != '/');
            rest = double_star.glob;
            at = double_star.at;
            star.glob = NULL;
        } else {
            return false;
        }
    }
    return true;
}

const char *glob_step(const char *glob, int *literal) {
    *literal = -1;
    if (*glob == '*' || *glob == '?') {
        return glob + 1;
    }
    if (*glob == '[') {
        bool matched;
        return match_brackets(glob, (struct subject){0}, &matched);
    }
    uint8_t byte;
    glob = read_literal(glob, &byte);
    *literal = byte;
    return glob;
}

/* The first of some bytes that is neither quoted nor within brackets or braces, or the glob's end.
 * The glob must be well formed but for its braces. */
static const char *find_outside(const char *glob, const char *wanted) {
    int literal;
    for (size_t depth = 0; *glob && (depth > 0 || !strchr(wanted, *glob));
         glob = glob_step(glob, &literal)) {
        depth += *glob == '{';
        depth -= *glob == '}' && depth > 0;
    }
    return glob;
}

static const char *spell_out(const char *glob, struct buffer *globs) {
    const char *open = find_outside(glob, "{");
    if (!*open) {
        buffer_append_text(globs, glob);
        buffer_append_byte(globs, '\0');
        return globs->length > MOST_SPELLED_OUT ? "its braces stand for too many globs" : NULL;
    }
    const char *close = find_outside(open + 1, "}");
    const char *error = *close ? NULL : "a '{' is not closed";
    struct buffer choice = {0};
    for (const char *start = open + 1; !error && start <= close;) {
        const char *end = find_outside(start, ",}");
        choice.length = 0;
        buffer_printf(&choice, "%.*s%.*s%s", (int)(open - glob), glob, (int)(end - start), start,
                      close + 1);
        error = glob_spell_out(buffer_text(&choice), globs);
        start = end + 1;
    }
    buffer_free(&choice);
    return error;
}

/* As read_literal, but for a whole character of UTF-8 if one is there. */
static const char *read_character(const char *at, uint32_t *character) {
    at += *at == '\\';
    const struct bytes rest = {(const uint8_t *)at, strnlen(at, UTF8_MAX_LENGTH)};
    const size_t length = utf8_decode(rest, character);
    *character = length > 0 ? *character : (uint8_t)*at;
    return at + (length > 0 ? length : *at != '\0');
}

/* For what lies between brackets. Git takes such a range for its first byte. */
static bool has_backward_range(const char *at, const char *end) {
    for (at += *at == '!' || *at == '^'; at < end;) {
        const char *class_end = end_of_class(at);
        uint32_t first = 0;
        uint32_t last = UINT32_MAX;
        at = class_end ? class_end + 1 : read_character(at, &first);
        if (!class_end && at + 1 < end && *at == '-') {
            at = read_character(at + 1, &last);
        }
        if (last < first) {
            return true;
        }
    }
    return false;
}

const char *glob_spell_out(const char *glob, struct buffer *globs) {
    enum { MOST_BRACES = 1000 }; /* each is a level of recursion */
    size_t braces = 0;
    int literal;
    for (const char *at = glob, *next; *at; at = next) {
        braces += *at == '{';
        if (!(next = glob_step(at, &literal))) {
            return *at == '[' ? "a '[' is not closed, or names an unknown class"
                              : "it ends with a backslash";
        }
        if (*at == '[' && has_backward_range(at + 1, next - 1)) {
            return "a range runs backwards";
        }
    }
    return braces > MOST_BRACES ? "it has too many braces" : spell_out(glob, globs);
}

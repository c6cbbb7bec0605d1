#include "differential/patterns.h"

enum { MAX_NESTING = 2 };

struct writer {
    struct theme *theme;
    struct buffer *out;
    unsigned groups; /* opened so far */
};

static void put_branches(struct writer *writer, unsigned depth);

static void put(struct writer *writer, const char *text) {
    buffer_append_text(writer->out, text);
}

/* Takes extended syntax, and adds the backslashes that basic syntax needs. */
static void put_operator(struct writer *writer, const char *text) {
    for (; *text; text++) {
        if (writer->theme->syntax == SYNTAX_BASIC && strchr("(){}|+?", *text)) {
            put(writer, "\\");
        }
        buffer_append_byte(writer->out, (uint8_t)*text);
    }
}

static void put_letter(struct writer *writer) {
    const char *letter = any_letter(writer->theme);
    const enum syntax syntax = writer->theme->syntax;
    if (syntax != SYNTAX_FIXED &&
        strchr(syntax == SYNTAX_BASIC ? "\\.[*^$" : "\\.[*^$(){|+?", *letter)) {
        put(writer, "\\");
    }
    put(writer, letter);
}

static void put_bracket(struct writer *writer) {
    static const char *const items[] = {
        "a-c",       "a-z",       "A-Z",       "0-9",        "r-t",       " -/",
        "[:alpha:]", "[:digit:]", "[:alnum:]", "[:upper:]",  "[:lower:]", "[:space:]",
        "[:blank:]", "[:punct:]", "[:print:]", "[:xdigit:]", "[:graph:]", "[:cntrl:]"};
    static const char *const posix_items[] = {"[.a.]", "[=b=]", "[.-.]", "\\"};
    struct theme *theme = writer->theme;
    put(writer, one_in(theme, 3) ? "[^" : "[");
    put(writer, one_in(theme, 12) ? "]" : "");
    for (size_t count = 1 + below(theme, 3); count > 0; count--) {
        const char *letter = any_letter(theme);
        if (one_in(theme, 12) && theme->syntax != SYNTAX_PERL) {
            put(writer, PICK(theme, posix_items));
        } else {
            put(writer, one_in(theme, 3) || strchr("[]^-\\", *letter) ? PICK(theme, items) : letter);
        }
    }
    put(writer, one_in(theme, 12) ? "-]" : "]");
}

static void put_repeat(struct writer *writer) {
    static const char *const repeats[] = {"*",   "*",   "+",    "+",     "?",     "?",   "{2}",
                                          "{1}", "{0}", "{2,}", "{1,2}", "{0,3}", "{,2}"};
    put_operator(writer, PICK(writer->theme, repeats));
    if (writer->theme->syntax == SYNTAX_PERL && one_in(writer->theme, 4)) {
        put(writer, one_in(writer->theme, 2) ? "?" : "+");
    }
}

static void put_group(struct writer *writer, unsigned depth) {
    static const char *const perl_openers[] = {"(?:", "(?=", "(?!", "(?>", "(?i:", "(?|"};
    if (writer->theme->syntax == SYNTAX_PERL && one_in(writer->theme, 2)) {
        put(writer, PICK(writer->theme, perl_openers));
    } else {
        put_operator(writer, "(");
        writer->groups++;
    }
    put_branches(writer, depth + 1);
    put_operator(writer, ")");
}

static void put_atom(struct writer *writer, unsigned depth) {
    static const char *const classes[] = {".", ".", ".", "\\w", "\\W", "\\s", "\\S"};
    static const char *const perl_atoms[] = {"\\d",   "\\D",     "\\x61", "\\x{62}", "\\pL",
                                             "\\p{L}", "\\Qa.\\E", "\\h",   "\\141"};
    struct theme *theme = writer->theme;
    const size_t choice = below(theme, 12);
    if (choice < 2) {
        put(writer, PICK(theme, classes));
    } else if (choice < 4) {
        put_bracket(writer);
    } else if (choice < 6 && depth < MAX_NESTING) {
        put_group(writer, depth);
    } else if (choice == 6 && theme->syntax == SYNTAX_PERL) {
        put(writer, PICK(theme, perl_atoms));
    } else {
        put_letter(writer);
    }
}

static void put_anchor(struct writer *writer) {
    static const char *const posix[] = {"\\<", "\\>", "\\b", "\\B", "\\`", "\\'"};
    static const char *const perl[] = {"\\b", "\\B", "\\A", "\\z", "\\K", "(?<=a)", "(?<!b)"};
    struct theme *theme = writer->theme;
    put(writer, theme->syntax == SYNTAX_PERL ? PICK(theme, perl) : PICK(theme, posix));
}

static void put_branch(struct writer *writer, unsigned depth) {
    struct theme *theme = writer->theme;
    put(writer, one_in(theme, 8) ? "^" : "");
    for (size_t count = one_in(theme, 30) ? 0 : 1 + below(theme, 4 - depth); count > 0; count--) {
        if (one_in(theme, 10)) {
            put_anchor(writer);
            continue;
        }
        put_atom(writer, depth);
        if (one_in(theme, 3)) {
            put_repeat(writer);
        }
    }
    put(writer, one_in(theme, 8) ? "$" : "");
}

static void put_branches(struct writer *writer, unsigned depth) {
    put_branch(writer, depth);
    for (int extra = 0; extra < 3 && one_in(writer->theme, depth ? 3 : 5); extra++) {
        put_operator(writer, "|");
        put_branch(writer, depth);
    }
}

static void put_backref_pattern(struct writer *writer) {
    struct theme *theme = writer->theme;
    const size_t groups = 1 + below(theme, 2);
    for (size_t i = 0; i < groups; i++) {
        put_operator(writer, "(");
        put_branches(writer, MAX_NESTING);
        put_operator(writer, ")");
        if (one_in(theme, 2)) {
            put_branch(writer, MAX_NESTING);
        }
    }
    buffer_printf(writer->out, "\\%zu", 1 + below(theme, groups));
    if (one_in(theme, 3)) {
        put_branch(writer, MAX_NESTING);
    }
}

/* Operators in no order: mostly errors, and the corners of the syntax. */
static void put_jumble(struct writer *writer) {
    static const char *const pieces[] = {
        "a",   "b",   "a", "b", "*",   "+",   "?",   "{",   "}",   "1",   "2", ",", "(",  ")",  "|",
        "\\(", "\\)", "[", "]", "\\{", "\\}", "\\|", "\\+", "\\?", "\\1", "^", "$", "\\", "[:", ":]",
        "-",   ".",   "{1}", "\\{1\\}"};
    for (size_t count = 1 + below(writer->theme, 6); count > 0; count--) {
        put(writer, PICK(writer->theme, pieces));
    }
}

void append_pattern(struct theme *theme, struct buffer *pattern) {
    struct writer writer = {theme, pattern, 0};
    if (theme->syntax == SYNTAX_FIXED || one_in(theme, 10)) {
        const size_t longest = one_in(theme, 10) ? 12 : 4;
        for (size_t count = one_in(theme, 40) ? 0 : 1 + below(theme, longest); count > 0; count--) {
            put_letter(&writer);
        }
    } else if (one_in(theme, 8)) {
        put_jumble(&writer);
    } else if (one_in(theme, 8)) {
        put_backref_pattern(&writer);
    } else {
        put_branches(&writer, 0);
    }
}

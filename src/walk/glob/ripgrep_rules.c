#include "walk/glob/ripgrep_rules.h"

#include <ctype.h>

/* The length of the class that the text starts with, or 0 if it is not closed. */
static size_t class_length(struct bytes text) {
    const size_t first = starts_with(text, "[!") || starts_with(text, "[^") ? 3 : 2;
    const uint8_t *end =
        first < text.length ? memchr(text.data + first, ']', text.length - first) : NULL;
    return end ? (size_t)(end - text.data) + 1 : 0;
}

/* ripgrep's classes have neither escapes nor names. */
static void append_class(struct buffer *out, struct bytes class) {
    for (size_t i = 0; i < class.length; i++) {
        buffer_append_text(out, i > 0 && strchr("\\[", class.data[i]) ? "\\" : "");
        buffer_append_byte(out, class.data[i]);
    }
}

static struct bytes without_final_blanks(struct bytes glob) {
    const bool quotes_last = glob.length >= 2 && has_at(glob, glob.length - 2, bytes_of("\\ "));
    while (!quotes_last && glob.length > 0 && isspace(glob.data[glob.length - 1])) {
        glob.length--;
    }
    return glob;
}

void append_ripgrep_glob(struct buffer *out, struct bytes glob, bool allows_unclosed_class) {
    glob = starts_with(glob, "#") ? bytes_of("") : without_final_blanks(glob);
    for (size_t at = 0, length; at < glob.length; at += length) {
        const struct bytes rest = bytes_slice(glob, at, glob.length);
        length = rest.data[0] == '[' ? class_length(rest) : 0;
        if (length > 0) {
            append_class(out, first_bytes(rest, length));
            continue;
        }
        length = rest.data[0] == '\\' && rest.length > 1 && !bytes_are(rest, "\\/") ? 2 : 1;
        /* Two stars span directories only as a whole component. */
        const bool is_spare_star = at > 0 && starts_with(rest, "**") &&
                                   !strchr(at == 1 ? "/!{," : "/{,", glob.data[at - 1]);
        if (!is_spare_star && !bytes_are(rest, "\\/")) {
            buffer_append_text(out, rest.data[0] == '[' && allows_unclosed_class ? "\\" : "");
            buffer_append(out, first_bytes(rest, length));
        }
    }
}

const char *rule_set_add_ripgrep_lines(struct rule_set **set, struct bytes text, unsigned flags) {
    text = without_utf8_mark(text);
    const char *first_error = NULL;
    struct buffer glob = {0};
    while (text.length > 0) {
        struct bytes line = take_until(&text, '\n');
        line.length -= line.length > 0 && line.data[line.length - 1] == '\r';
        glob.length = 0;
        append_ripgrep_glob(&glob, line, true);
        const bool negated = starts_with(line, "!");
        const char *error =
            rule_set_add(set, buffer_text(&glob) + negated, flags | (negated ? RULE_NEGATES : 0));
        first_error = first_error ? first_error : error;
    }
    buffer_free(&glob);
    return first_error;
}

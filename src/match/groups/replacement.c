#include "match/groups/replacement.h"

#include "base/alloc.h"
#include "base/escape.h"
#include "match/groups/groups.h"
#include "match/locale/locale_needs.h"

struct piece {
    enum { PIECE_TEXT, PIECE_NUMBER, PIECE_NAME } kind;
    struct bytes text; /* or the name */
    size_t group;
};

struct replacement {
    struct piece *pieces;
    size_t count;
    size_t capacity;
    struct groups *groups; /* NULL if no piece needs more than the whole match */
};

struct replacer {
    const struct replacement *replacement;
    struct group_finder *groups; /* or NULL */
    struct bytes text;
};

static size_t leading_digits(struct bytes text) {
    size_t count = 0;
    while (count < text.length && ascii_is_digit(text.data[count])) {
        count++;
    }
    return count;
}

/* The length of the reference that the text starts with, or 0. */
static size_t read_reference(struct bytes text, bool is_fixed, struct bytes *name) {
    if (text.length < 2 || text.data[0] != '$') {
        return 0;
    }
    const uint8_t *close = text.data[1] == '{' ? memchr(text.data, '}', text.length) : NULL;
    size_t end = close ? (size_t)(close - text.data) : 1;
    while (!close && end < (is_fixed ? 2 : text.length) &&
           (ascii_is_letter(text.data[end]) || ascii_is_digit(text.data[end]) ||
            text.data[end] == '_')) {
        end++;
    }
    *name = bytes_slice(text, close ? 2 : 1, end);
    return name->length == 0 || (is_fixed && !bytes_are(*name, "0")) ? 0 : end + (close != NULL);
}

/* A number, or the first group of that name. SIZE_MAX if there is none. */
static size_t group_called(const struct groups *groups, struct bytes name) {
    size_t group = 0;
    if (leading_digits(name) < name.length) {
        group = groups_find_name(groups, name, 0);
        return group > 0 ? group : SIZE_MAX;
    }
    for (size_t i = 0; i < name.length && group <= groups_count(groups); i++) {
        group = 10 * group + (size_t)(name.data[i] - '0');
    }
    return group <= groups_count(groups) ? group : SIZE_MAX;
}

static void explain_missing(const struct groups *groups, struct bytes name, struct buffer *error) {
    size_t known = name.length - 1;
    while (known > 0 && group_called(groups, bytes_slice(name, 0, known)) == SIZE_MAX) {
        known--;
    }
    buffer_append_text(error, "--replace names the group '");
    append_escaped_text(error, name);
    buffer_append_text(error, "', which the pattern lacks; ");
    if (known > 0) {
        buffer_printf(error, "write ${%.*s}", (int)known, (const char *)name.data);
        append_escaped_text(error, bytes_slice(name, known, name.length));
        buffer_append_text(error, " for a group with text after it");
    } else {
        const size_t count = groups_count(groups);
        buffer_printf(error, "it has %zu group%s, $0 is the whole match, and $$ is a dollar sign",
                      count, count == 1 ? "" : "s");
    }
}

static bool resolve(struct replacement *replacement, struct piece *piece, const struct query *query,
                    struct buffer *error) {
    if (piece->kind == PIECE_TEXT || bytes_are(piece->text, "0")) {
        return true;
    }
    if (query->normalize || locale_need_of(query) != LOCALE_NEEDS_NOTHING) {
        buffer_printf(error, "--replace can name only $0 %s",
                      query->normalize ? "under --normalize"
                                       : "for this pattern in this locale; try LC_ALL=C");
        return false;
    }
    if (!replacement->groups) {
        replacement->groups = groups_new(query);
    }
    piece->group = group_called(replacement->groups, piece->text);
    if (piece->group == SIZE_MAX && query->as_ripgrep) {
        *piece = (struct piece){PIECE_TEXT, bytes_of(""), 0};
    } else if (piece->group == SIZE_MAX) {
        explain_missing(replacement->groups, piece->text, error);
    }
    return piece->group != SIZE_MAX;
}

/* Takes the first piece off a text that is not empty. */
static struct piece take_piece(struct bytes *text, bool is_fixed) {
    struct piece piece = {PIECE_TEXT, bytes_slice(*text, 0, 1), 0};
    struct bytes name;
    size_t length = read_reference(*text, is_fixed, &name);
    if (length > 0) {
        piece = (struct piece){leading_digits(name) == name.length ? PIECE_NUMBER : PIECE_NAME,
                               name, 0};
    } else if (text->length >= 2 && text->data[0] == '$' && text->data[1] == '$') {
        length = 2;
    } else {
        const uint8_t *next = memchr(text->data + 1, '$', text->length - 1);
        length = piece.text.length = next ? (size_t)(next - text->data) : text->length;
    }
    *text = bytes_slice(*text, length, text->length);
    return piece;
}

struct replacement *replacement_new(struct bytes text, const struct query *query,
                                    struct buffer *error) {
    struct replacement *replacement = xcalloc(1, sizeof *replacement);
    while (text.length > 0) {
        struct piece piece = take_piece(&text, query->syntax == SYNTAX_FIXED && !query->as_ripgrep);
        if (!resolve(replacement, &piece, query, error)) {
            replacement_free(replacement);
            return NULL;
        }
        APPEND(replacement->pieces, replacement->count, replacement->capacity, piece);
    }
    return replacement;
}

void replacement_free(struct replacement *replacement) {
    if (replacement) {
        if (replacement->groups) {
            groups_free(replacement->groups);
        }
        free(replacement->pieces);
        free(replacement);
    }
}

struct replacer *replacer_new(const struct replacement *replacement) {
    struct replacer *replacer = xcalloc(1, sizeof *replacer);
    replacer->replacement = replacement;
    replacer->groups = replacement->groups ? group_finder_new(replacement->groups) : NULL;
    return replacer;
}

void replacer_free(struct replacer *replacer) {
    if (replacer && replacer->groups) {
        group_finder_free(replacer->groups);
    }
    free(replacer);
}

void replacer_load(struct replacer *replacer, struct bytes text, bool more_follows) {
    replacer->text = text;
    if (replacer->groups) {
        group_finder_load(replacer->groups, text, more_follows);
    }
}

/* Several groups may have one name, and then it stands for the first that took part. */
static struct span span_of(const struct replacer *replacer, const struct piece *piece) {
    struct span span = {NOWHERE, NOWHERE};
    for (size_t group = piece->group; group > 0 && span.end == NOWHERE;
         group = piece->kind == PIECE_NAME
                     ? groups_find_name(replacer->replacement->groups, piece->text, group)
                     : 0) {
        span = group_finder_span(replacer->groups, group);
    }
    return span;
}

const char *replacer_append(struct replacer *replacer, size_t from, struct span match,
                            struct buffer *out) {
    const char *failure =
        replacer->groups ? group_finder_find(replacer->groups, from, match) : NULL;
    for (size_t i = 0; i < replacer->replacement->count && !failure; i++) {
        const struct piece *piece = &replacer->replacement->pieces[i];
        const struct span span = piece->group == 0 ? match : span_of(replacer, piece);
        if (piece->kind == PIECE_TEXT) {
            buffer_append(out, piece->text);
        } else if (span.start < span.end) {
            buffer_append(out, bytes_slice(replacer->text, span.start, span.end));
        }
    }
    return failure;
}

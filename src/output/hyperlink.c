#include "output/hyperlink.h"

#include "base/alloc.h"
#include "base/decimal.h"

/* In the order of their names below. */
enum piece { PIECE_PATH, PIECE_LINE, PIECE_COLUMN, PIECE_HOST, PIECE_WSL, PIECE_BYTE, PIECE_WRONG };

/* Steps over a variable or a byte, which for a brace is doubled. */
static enum piece take_piece(const char **format) {
    static const char *const variables[] = {"{path}", "{line}", "{column}", "{host}",
                                            "{wslprefix}"};
    const char *at = *format;
    for (size_t i = 0; i < COUNT_OF(variables); i++) {
        if ((*format = after_prefix(at, variables[i]))) {
            return (enum piece)i;
        }
    }
    const bool is_brace = *at == '{' || *at == '}';
    *format = at + 1 + (is_brace && at[1] == *at);
    return is_brace && at[1] != *at ? PIECE_WRONG : PIECE_BYTE;
}

static bool has_piece(const char *format, enum piece piece) {
    bool has = false;
    while (*format && !has) {
        has = take_piece(&format) == piece;
    }
    return has;
}

static const char *expand_alias(const char *name) {
    static const char *const aliases[][2] = {
        {"none", ""},
        {"default", "file://{host}{path}"},
        {"file", "file://{host}{path}"},
        {"kitty", "file://{host}{path}#{line}"},
        {"grep+", "grep+://{path}:{line}"},
        {"cursor", "cursor://file{path}:{line}:{column}"},
        {"vscode", "vscode://file{path}:{line}:{column}"},
        {"vscode-insiders", "vscode-insiders://file{path}:{line}:{column}"},
        {"vscodium", "vscodium://file{path}:{line}:{column}"},
        {"macvim", "mvim://open?url=file://{path}&line={line}&column={column}"},
        {"textmate", "txmt://open?url=file://{path}&line={line}&column={column}"},
    };
    for (size_t i = 0; i < COUNT_OF(aliases); i++) {
        if (strcmp(name, aliases[i][0]) == 0) {
            return aliases[i][1];
        }
    }
    return name;
}

static bool starts_with_scheme(const char *format) {
    const char *end = format;
    while (ascii_is_letter((uint8_t)*end) || ascii_is_digit((uint8_t)*end) ||
           (*end && strchr("+-.", *end))) {
        end++;
    }
    return end > format && *end == ':';
}

const char *hyperlinks_choose(struct hyperlinks *links, const char *format) {
    format = expand_alias(format);
    links->format = *format ? format : NULL;
    return !*format ? NULL
           : has_piece(format, PIECE_WRONG)
               ? "the variables are {path}, {line}, {column}, {host} and {wslprefix}"
           : !has_piece(format, PIECE_PATH) || !starts_with_scheme(format)
               ? "expected a URL with {path}, or default, none, file, kitty, vscode or another "
                 "alias"
           : has_piece(format, PIECE_COLUMN) && !has_piece(format, PIECE_LINE)
               ? "{column} needs {line}"
               : NULL;
}

bool hyperlinks_have_lines(const struct hyperlinks *links) {
    return links->format && has_piece(links->format, PIECE_LINE);
}

void append_hyperlink_path(struct buffer *out, const char *name) {
    char *path = realpath(name, NULL);
    for (const char *at = path; at && *at; at++) {
        const uint8_t byte = (uint8_t)*at;
        if (byte >= 0x80 || ascii_is_word(byte) || strchr("/:-.~", byte)) {
            buffer_append_byte(out, byte);
        } else {
            buffer_printf(out, "%%%02X", byte);
        }
    }
    free(path);
}

void append_hyperlink(struct buffer *out, const struct hyperlinks *links, struct bytes path,
                      uint64_t line, uint64_t column) {
    buffer_append_text(out, "\033]8;;");
    for (const char *format = links->format; *format;) {
        const uint8_t first = (uint8_t)*format;
        const enum piece piece = take_piece(&format);
        const char *distribution = piece == PIECE_WSL ? getenv("WSL_DISTRO_NAME") : NULL;
        if (piece == PIECE_LINE || piece == PIECE_COLUMN) {
            buffer_append_number(out, piece == PIECE_LINE ? line : column, 0);
        } else if (piece == PIECE_PATH || piece == PIECE_HOST) {
            buffer_append(out, piece == PIECE_PATH ? path : bytes_of(links->host));
        } else if (piece == PIECE_BYTE) {
            buffer_append_byte(out, first);
        } else if (distribution) {
            buffer_printf(out, "wsl$/%s", distribution);
        }
    }
    buffer_append_text(out, "\033\\");
}

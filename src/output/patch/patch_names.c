#include "output/patch/patch_names.h"

#include <stdlib.h>
#include <unistd.h>

void patch_names_init(struct patch_names *names) {
    *names = (struct patch_names){
        .directory = realpath(".", NULL),
        .is_below_repository = access(".git", F_OK) != 0 && access("../.git", F_OK) == 0,
    };
}

void patch_names_free(struct patch_names *names) {
    free(names->directory);
    literal_list_free(&names->taken);
    hash_table_free(&names->indices);
}

struct sought_name {
    const struct literal_list *taken;
    struct bytes name;
};

static bool is_sought(uint32_t index, const void *key) {
    const struct sought_name *sought = key;
    return bytes_equal(literal_list_at(sought->taken, index), sought->name);
}

static bool take_once(struct patch_names *names, struct bytes name) {
    uint64_t hash = 0;
    for (size_t i = 0; i < name.length; i++) {
        hash = hash_word(hash, name.data[i]);
    }
    if (hash_table_find(&names->indices, hash, is_sought,
                        &(struct sought_name){&names->taken, name}) != HASH_ABSENT) {
        return false;
    }
    hash_table_add(&names->indices, hash, (uint32_t)names->taken.count);
    literal_list_add(&names->taken, name);
    return true;
}

static bool needs_quotes(uint8_t byte) {
    return byte <= ' ' || byte == 0x7f || byte == '"' || byte == '\\';
}

/* As a string of C if need be, which both programs read. */
static void append_name(struct buffer *header, const char *sign, const char *top,
                        const char *name) {
    struct buffer path = {0};
    buffer_printf(&path, "%s/%s", top, name);
    bool is_quoted = false;
    for (size_t i = 0; i < path.length; i++) {
        is_quoted |= needs_quotes(path.data[i]);
    }
    buffer_printf(header, "%s %s", sign, is_quoted ? "\"" : "");
    for (size_t i = 0; i < path.length; i++) {
        const uint8_t byte = path.data[i];
        if (byte == ' ' || !needs_quotes(byte)) {
            buffer_append_byte(header, byte);
        } else if (byte == '"' || byte == '\\' || byte == '\t') {
            buffer_printf(header, "\\%c", byte == '\t' ? 't' : byte);
        } else {
            buffer_printf(header, "\\%03o", byte);
        }
    }
    buffer_append_text(header, is_quoted ? "\"\n" : "\n");
    buffer_free(&path);
}

/* In the subdirectory x, git would take a/x/file to start from the top of the work tree, and so
 * miss x/x/file. It takes x/x/file as it is meant. */
static void append_header(const struct patch_names *names, const char *name,
                          struct buffer *header) {
    const char *last = strrchr(names->directory, '/') + 1;
    const char *rest = names->is_below_repository ? after_prefix(name, last) : NULL;
    const bool would_mislead = rest && *rest == '/';
    append_name(header, "---", would_mislead ? last : "a", name);
    append_name(header, "+++", would_mislead ? last : "b", name);
}

const char *patch_names_take(struct patch_names *names, const char *path, struct buffer *header) {
    char *real = names->directory ? realpath(path, NULL) : NULL;
    if (!real) {
        return "its real path cannot be told";
    }
    const char *rest = names->directory[1] ? after_prefix(real, names->directory) : real;
    const char *obstacle = !rest || *rest != '/'    ? "it is outside the current directory"
                           : strstr(rest, "/.git/") ? "it is one of git's own files"
                           : !take_once(names, bytes_of(rest + 1))
                               ? "it was reached twice, and is there once"
                               : NULL;
    if (!obstacle) {
        append_header(names, rest + 1, header);
    }
    free(real);
    return obstacle;
}

#include "cli/kgrep/patterns/list_file.h"

#include "base/diag.h"
#include "cli/named_file.h"

#define READ_SIZE (64 * KIB)

static bool append_text(void *context, const struct text_source *source) {
    struct buffer *lines = context;
    size_t count;
    do {
        count = source->stream->read(source->stream, buffer_reserve(lines, READ_SIZE), READ_SIZE);
        lines->length += count;
    } while (count > 0);
    if (lines->length > 0 && lines->data[lines->length - 1] != '\n') {
        buffer_append_byte(lines, '\n');
    }
    return true;
}

/* Searching for only some of the patterns would be a silent miss. */
static void refuse_damage(void *context, enum severity severity, const char *name,
                          const char *cause) {
    (void)context;
    if (severity == SEVERITY_ERROR) {
        diag_fatal("%s: %s", name, cause);
    }
    diag("%s: %s", name, cause);
}

static void drop_carriage_returns(struct buffer *lines, size_t start) {
    if (lines->length == start || !memchr(lines->data + start, '\r', lines->length - start)) {
        return;
    }
    size_t kept = start;
    for (size_t i = start; i < lines->length; i++) {
        if (lines->data[i] != '\r' || lines->data[i + 1] != '\n') {
            lines->data[kept++] = lines->data[i];
        }
    }
    lines->length = kept;
}

void list_file_read(struct buffer *lines, const char *path, const struct unwrap_options *options) {
    /* Patterns are more often typed in the terminal's encoding than in that of the files searched.
     */
    struct unwrap_options whole = *options;
    whole.prefers_unicode = true;
    whole.files = whole.directories = NULL;
    const size_t start = lines->length;
    named_file_unwrap(path, &whole,
                      &(struct text_visitor){append_text, refuse_damage, lines, NULL});
    if (!options->raw) {
        drop_carriage_returns(lines, start);
    }
}

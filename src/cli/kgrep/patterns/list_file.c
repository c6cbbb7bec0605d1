#include "cli/kgrep/patterns/list_file.h"

#include "cli/named_file.h"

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
    whole.documents = whole.by_suffix = whole.opens_brotli = false;
    whole.preprocessor = NULL;
    whole.files = whole.directories = NULL;
    const size_t start = lines->length;
    named_file_read(lines, path, &whole, true);
    if (!options->raw) {
        drop_carriage_returns(lines, start);
    }
}

#include "cli/kgrep/patterns/list_file.h"

#include "base/diag.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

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

static struct open_file describe(int fd, const char *name) {
    struct stat status;
    if (fd < 0 || fstat(fd, &status) != 0) {
        diag_fatal("%s: %s", name, strerror(errno));
    }
    if (S_ISDIR(status.st_mode)) {
        diag_fatal("%s: %s", name, strerror(EISDIR));
    }
    struct open_file file = {.fd = fd, .name = name};
    const off_t start = S_ISREG(status.st_mode) ? lseek(fd, 0, SEEK_CUR) : -1;
    if (start >= 0 && start <= status.st_size) {
        file.regular = true;
        file.start = (uint64_t)start;
        file.size = (uint64_t)(status.st_size - start);
    }
    return file;
}

/* Patterns are more often typed in the terminal's encoding than in that of the files searched. */
static void append_file(struct buffer *lines, const struct open_file *file,
                        const struct unwrap_options *options) {
    const struct name_filter everything = {0};
    struct unwrap_options whole = *options;
    whole.prefers_unicode = true;
    whole.files = whole.directories = &everything;
    unwrap(file, &whole, &(struct text_visitor){append_text, refuse_damage, lines, NULL});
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
    const bool is_stdin = strcmp(path, "-") == 0;
    const struct open_file file = is_stdin ? describe(STDIN_FILENO, "(standard input)")
                                           : describe(open(path, O_RDONLY | O_CLOEXEC), path);
    const size_t start = lines->length;
    append_file(lines, &file, options);
    if (!options->raw) {
        drop_carriage_returns(lines, start);
    }
    if (!is_stdin) {
        close(file.fd);
    } else if (file.regular) {
        lseek(file.fd, 0, SEEK_END); /* or the search would read the patterns as its input */
    }
}

struct bytes list_take_line(struct bytes *lines) {
    const uint8_t *newline = memchr(lines->data, '\n', lines->length);
    const struct bytes line = {lines->data, (size_t)(newline - lines->data)};
    *lines = bytes_slice(*lines, line.length + 1, lines->length);
    return line;
}

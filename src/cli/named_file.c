#include "cli/named_file.h"

#include "base/diag.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#define READ_SIZE (64 * KIB)

const char *named_file_name(const char *path) {
    return strcmp(path, "-") == 0 ? "(standard input)" : path;
}

void named_file_unwrap(const char *path, const struct unwrap_options *options,
                       const struct text_visitor *visitor) {
    const bool is_stdin = strcmp(path, "-") == 0;
    struct open_file file = {.fd = is_stdin ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC),
                             .name = named_file_name(path)};
    struct stat status;
    if (file.fd < 0 || fstat(file.fd, &status) != 0) {
        diag_fatal("%s: %s", file.name, strerror(errno));
    }
    /* A regular file with bytes left is read by offset. Anything else, such as a pipe or a file of
     * size 0 in /proc, is read in order. */
    const off_t start = S_ISREG(status.st_mode) ? lseek(file.fd, 0, SEEK_CUR) : -1;
    if (start >= 0 && start < status.st_size) {
        file.regular = true;
        file.start = (uint64_t)start;
        file.size = (uint64_t)(status.st_size - start);
    }
    unwrap(&file, options, visitor);
    if (!is_stdin) {
        close(file.fd);
    } else if (file.regular) {
        lseek(file.fd, 0, SEEK_END); /* or a search would read the same bytes as its input */
    }
}

struct list_reading {
    struct buffer *list;
    bool ends_lines;
};

static bool append_text(void *context, const struct text_source *source) {
    const struct list_reading *reading = context;
    struct buffer *list = reading->list;
    size_t count;
    do {
        count = source->stream->read(source->stream, buffer_reserve(list, READ_SIZE), READ_SIZE);
        list->length += count;
    } while (count > 0);
    if (reading->ends_lines && list->length > 0 && list->data[list->length - 1] != '\n') {
        buffer_append_byte(list, '\n');
    }
    return true;
}

/* Using only a part of a list would be a silent miss. */
static void refuse_damage(void *context, enum severity severity, const char *name,
                          const char *cause) {
    (void)context;
    if (severity == SEVERITY_ERROR) {
        diag_fatal("%s: %s", name, cause);
    }
    diag("%s: %s", name, cause);
}

void named_file_read(struct buffer *list, const char *path, const struct unwrap_options *options,
                     bool ends_lines) {
    named_file_unwrap(path, options,
                      &(struct text_visitor){append_text, refuse_damage,
                                             &(struct list_reading){list, ends_lines}, NULL});
}

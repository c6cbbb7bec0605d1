#include "cli/named_file.h"

#include "base/diag.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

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

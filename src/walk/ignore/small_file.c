#include "walk/ignore/small_file.h"

#include "base/alloc.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* Git too refuses larger ignore files. */
#define LARGEST (100 * MIB)

static int read_regular(int fd, struct buffer *text) {
    struct stat status;
    if (fstat(fd, &status) != 0) {
        return errno;
    }
    if (!S_ISREG(status.st_mode)) {
        return ENOENT;
    }
    if (status.st_size > (off_t)LARGEST) {
        return EFBIG;
    }
    for (size_t left = (size_t)status.st_size; left > 0;) {
        const ssize_t got = read(fd, buffer_reserve(text, left), left);
        if (got <= 0) {
            return got < 0 ? errno : 0;
        }
        text->length += (size_t)got;
        left -= (size_t)got;
    }
    return 0;
}

int small_file_read(int at, const char *path, bool follow_link, struct buffer *text) {
    text->length = 0;
    const int fd = openat(
        at, path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC | (follow_link ? 0 : O_NOFOLLOW));
    if (fd < 0) {
        const int error = errno;
        const bool unseen = error == EACCES && faccessat(at, path, F_OK, 0) != 0;
        return unseen || error == ENOTDIR || error == ELOOP ? ENOENT : error;
    }
    const int error = read_regular(fd, text);
    close(fd);
    return error;
}

char *path_in(const char *directory, const char *name) {
    struct buffer path = {0};
    if (*name != '/') {
        buffer_append_text(&path, directory);
        buffer_append_text(&path, path.length > 0 && path.data[path.length - 1] == '/' ? "" : "/");
    }
    buffer_append_text(&path, name);
    buffer_append_byte(&path, '\0');
    return require_memory(path.data);
}

bool append_config_home(struct buffer *path) {
    const char *chosen = getenv("XDG_CONFIG_HOME");
    const char *home = getenv("HOME");
    if (chosen && *chosen) {
        buffer_append_text(path, chosen);
    } else if (home) {
        buffer_printf(path, "%s/.config", home);
    } else {
        return false;
    }
    return true;
}

#include "base/temporary.h"

#include "base/bytes.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

const char *temporary_directory(void) {
    const char *directory = getenv("TMPDIR");
    return directory && *directory ? directory : "/tmp";
}

int temporary_file(void) {
    struct buffer path = {0};
    buffer_printf(&path, "%s/kgrep.XXXXXX", temporary_directory());
    const int fd = mkstemp((char *)path.data);
    const int error = errno;
    if (fd >= 0) {
        unlink(buffer_text(&path));
    }
    buffer_free(&path);
    errno = error;
    return fd;
}

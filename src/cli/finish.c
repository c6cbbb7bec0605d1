#include "cli/finish.h"

#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum exit_status finish_output(enum exit_status status) {
    errno = 0;
    const bool flushed = fflush(stdout) == 0 && !ferror(stdout);
    /* With nothing to write, it is no fault that the caller had closed the descriptor. */
    if (flushed && (fclose(stdout) == 0 || errno == EBADF)) {
        return status;
    }
    if (errno == 0) {
        diag("write error");
    } else if (errno != EPIPE) {
        diag("write error: %s", strerror(errno));
    }
    return STATUS_TROUBLE;
}

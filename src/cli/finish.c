#include "cli/finish.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

/* A stream remembers that a write has failed, but not why. */
static int write_error;

void flush_output(void) {
    if (fflush(stdout) != 0) {
        write_error = errno;
    }
}

enum exit_status finish_output(enum exit_status status) {
    flush_output();
    if (!ferror(stdout)) {
        /* With nothing to write, it is no fault that the caller had closed the descriptor. */
        if (fclose(stdout) == 0 || errno == EBADF) {
            return status;
        }
        write_error = errno;
    }
    if (write_error == 0) {
        diag("write error");
    } else if (write_error != EPIPE) {
        diag("write error: %s", strerror(write_error));
    }
    return STATUS_TROUBLE;
}

#include "base/pipe.h"

#include <fcntl.h>

/* What a pipe holds unless it is widened. */
#define USUAL_PIPE_CAPACITY (64 * KIB)

/* More gains little, and all of a user's pipes share one allowance. */
enum { WIDE_PIPE_CAPACITY = 4 * USUAL_PIPE_CAPACITY };

void pipe_widen_if_busy(int fd, size_t moved, bool *tried) {
    if (*tried || moved < USUAL_PIPE_CAPACITY) {
        return;
    }
    *tried = true;
#ifdef F_SETPIPE_SZ
    const int capacity = fcntl(fd, F_GETPIPE_SZ);
    if (capacity >= 0 && capacity < WIDE_PIPE_CAPACITY) {
        fcntl(fd, F_SETPIPE_SZ, WIDE_PIPE_CAPACITY);
    }
#else
    (void)fd;
#endif
}

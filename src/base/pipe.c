#include "base/pipe.h"

#include <fcntl.h>

/* More gains little, and all of a user's pipes share one allowance. */
enum { WIDE_PIPE_CAPACITY = 4 * USUAL_PIPE_CAPACITY };

void pipe_widen(int fd) {
#ifdef F_SETPIPE_SZ
    const int capacity = fcntl(fd, F_GETPIPE_SZ);
    if (capacity >= 0 && capacity < WIDE_PIPE_CAPACITY) {
        fcntl(fd, F_SETPIPE_SZ, WIDE_PIPE_CAPACITY);
    }
#else
    (void)fd;
#endif
}

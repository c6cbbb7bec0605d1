#include "base/descriptors.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

uint64_t descriptor_limit(void) {
    struct rlimit limit;
    return getrlimit(RLIMIT_NOFILE, &limit) == 0 ? limit.rlim_max : UINT64_MAX;
}

void descriptors_reserve(uint64_t wanted) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur < wanted) {
        limit.rlim_cur = limit.rlim_max;
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

bool write_all(int fd, struct bytes text) {
    while (text.length > 0) {
        const ssize_t written = write(fd, text.data, text.length);
        if (written >= 0) {
            text = bytes_slice(text, (size_t)written, text.length);
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){fd, POLLOUT, 0}, 1, -1);
        } else if (errno != EINTR) {
            return false;
        }
    }
    return true;
}

#ifdef __GLIBC__
static ssize_t write_waiting(void *fd, const char *text, size_t length) {
    return write_all(*(const int *)fd, (struct bytes){(const uint8_t *)text, length})
               ? (ssize_t)length
               : 0;
}

/* A stdio stream drops its text when a write would block. Clearing the descriptor's flag instead
 * would change it for the other processes that share it. */
static void make_stream_wait(int fd) {
    static int descriptors[] = {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO};
    FILE *waiting =
        fopencookie(&descriptors[fd], "w", (cookie_io_functions_t){.write = write_waiting});
    if (waiting) {
        setvbuf(waiting, NULL, _IOLBF, 0);
        *(fd == STDOUT_FILENO ? &stdout : &stderr) = waiting;
    }
}
#else
/* Only glibc lets the standard streams be replaced. Results are written with write_all anyway. */
static void make_stream_wait(int fd) {
    (void)fd;
}
#endif

void descriptors_prepare(void) {
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++) {
        const int flags = fcntl(fd, F_GETFL);
        if (flags < 0) {
            /* This takes the lowest free number, and is open the wrong way for its use. */
            open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY);
        } else if (fd != STDIN_FILENO && flags & O_NONBLOCK) {
            make_stream_wait(fd);
        }
    }
}

ssize_t read_once(int fd, void *into, size_t length) {
    ssize_t got;
    while ((got = read(fd, into, length)) < 0 && errno == EINTR) {
    }
    return got;
}

bool read_all_at(int fd, uint64_t offset, void *into, size_t length) {
    for (size_t done = 0; done < length;) {
        errno = 0;
        const ssize_t got =
            pread(fd, (uint8_t *)into + done, length - done, (off_t)(offset + done));
        if (got <= 0 && errno != EINTR) {
            return false;
        }
        done += got > 0 ? (size_t)got : 0;
    }
    return true;
}

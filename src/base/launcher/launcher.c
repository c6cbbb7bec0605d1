#include "base/launcher/launcher.h"

#include "base/alloc.h"
#include "base/descriptors.h"
#include "base/diag.h"
#include "base/launcher/server.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

struct launcher {
    int socket;
    pid_t process;
};

struct launcher *launcher_start(const struct launchable *programs, size_t count) {
    int ends[2];
    const pid_t process =
        socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) == 0 ? fork() : -1;
    if (process < 0) {
        diag_fatal("cannot prepare to run %s: %s", programs[0].arguments[0], strerror(errno));
    }
    if (process == 0) {
        close(ends[0]);
        serve_launches(ends[1], programs, count);
    }
    close(ends[1]);
    struct launcher *launcher = xmalloc(1, sizeof *launcher);
    *launcher = (struct launcher){ends[0], process};
    return launcher;
}

int launcher_socket(const struct launcher *launcher) {
    return launcher ? launcher->socket : -1;
}

void launcher_stop(struct launcher *launcher) {
    if (launcher) {
        close(launcher->socket);
        while (waitpid(launcher->process, NULL, 0) < 0 && errno == EINTR) {
        }
        free(launcher);
    }
}

static bool send_request(int socket, size_t program, const char *name,
                         const int passed[PASSED_COUNT]) {
    struct launch_request request = {.program = program};
    const size_t length =
        (size_t)snprintf(request.name, sizeof request.name, "%s%s", *name == '-' ? "./" : "", name);
    if (length >= sizeof request.name) {
        errno = ENAMETOOLONG;
        return false;
    }
    union passed_descriptors control = {.room = {0}};
    control.header.cmsg_len = CMSG_LEN(PASSED_COUNT * sizeof(int));
    control.header.cmsg_level = SOL_SOCKET;
    control.header.cmsg_type = SCM_RIGHTS;
    memcpy(CMSG_DATA(&control.header), passed, PASSED_COUNT * sizeof(int));
    struct iovec data = {&request, offsetof(struct launch_request, name) + length};
    const struct msghdr message = {.msg_iov = &data,
                                   .msg_iovlen = 1,
                                   .msg_control = &control,
                                   .msg_controllen = sizeof control};
    ssize_t sent;
    while ((sent = sendmsg(socket, &message, MSG_NOSIGNAL)) < 0 && errno == EINTR) {
    }
    return sent >= 0;
}

static void close_if_open(int fd) {
    if (fd >= 0) {
        close(fd);
    }
}

bool launcher_run(const struct launcher *launcher, size_t program, const char *name, int input,
                  struct child *child) {
    int output[2] = {-1, -1};
    int report[2] = {-1, -1};
    const bool is_sent =
        pipe2(output, O_CLOEXEC) == 0 && pipe2(report, O_CLOEXEC) == 0 &&
        send_request(launcher->socket, program, name, (const int[]){input, output[1], report[1]});
    const int error = errno;
    close_if_open(output[1]);
    close_if_open(report[1]);
    *child = (struct child){output[0], report[0]};
    if (!is_sent) {
        child_close(child);
    }
    errno = error;
    return is_sent;
}

struct child_report child_wait(const struct child *child) {
    struct child_report report;
    const ssize_t got = read_once(child->report, &report, sizeof report);
    if (got != sizeof report) {
        return (struct child_report){.start_error = EAGAIN};
    }
    report.message[sizeof report.message - 1] = '\0';
    return report;
}

void child_close(const struct child *child) {
    close_if_open(child->report);
    close_if_open(child->output);
}

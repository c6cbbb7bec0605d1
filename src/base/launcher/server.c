/* Each request gets a supervisor, which starts the program in a process group of its own, reports
 * its end, and kills that group once nobody listens for the report. Nothing here trusts a request,
 * since the process that sends it parses hostile files. */
#include "base/launcher/server.h"

#include "base/sandbox/sandbox.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_ARGUMENTS = 16, STATUS_NOT_STARTED = 127 };

struct launch {
    const struct launchable *program;
    const char *name;
    int passed[PASSED_COUNT];
};

static void confine(uint64_t memory) {
    const struct rlimit nothing = {0, 0};
    setrlimit(RLIMIT_AS, &(struct rlimit){memory, memory});
    setrlimit(RLIMIT_FSIZE, &nothing);
    setrlimit(RLIMIT_CORE, &nothing);
    sandbox_enter_for_program();
}

/* As execvp, which would hand a file that is no program to a shell. */
static void execute_on_path(char *const *arguments) {
    if (strchr(arguments[0], '/')) {
        execv(arguments[0], arguments);
        return;
    }
    const char *directories = getenv("PATH");
    int error = ENOENT;
    for (struct bytes rest = bytes_of(directories ? directories : "/usr/bin:/bin");
         rest.length > 0;) {
        const struct bytes directory = take_until(&rest, ':');
        char path[PATH_MAX];
        if (snprintf(path, sizeof path, "%.*s%s%s", (int)directory.length,
                     (const char *)directory.data, directory.length > 0 ? "/" : "",
                     arguments[0]) < PATH_MAX &&
            access(path, F_OK) == 0) {
            execv(path, arguments);
            error = errno;
        }
    }
    errno = error;
}

/* If the program cannot be executed, the errno goes to `failure`. */
static _Noreturn void execute(const struct launch *launch, int messages, int failure) {
    const char *arguments[MOST_ARGUMENTS + 2] = {0};
    size_t count = 0;
    for (; count < MOST_ARGUMENTS && launch->program->arguments[count]; count++) {
        arguments[count] = launch->program->arguments[count];
    }
    arguments[count] = launch->program->takes_name ? launch->name : NULL;
    setpgid(0, 0);
    dup2(launch->passed[PASSED_INPUT], STDIN_FILENO);
    dup2(launch->passed[PASSED_OUTPUT], STDOUT_FILENO);
    dup2(messages, STDERR_FILENO);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    if (launch->program->memory > 0) {
        confine(launch->program->memory);
    }
    char *writable[MOST_ARGUMENTS + 2]; /* as exec declares them, though it changes none */
    memcpy(writable, arguments, sizeof writable);
    execute_on_path(writable);
    const int error = errno;
    _exit(write(failure, &error, sizeof error) < 0 ? STATUS_NOT_STARTED + 1 : STATUS_NOT_STARTED);
}

static void wake(int signal) {
    (void)signal;
}

/* A child's standard error, which is taken a line at a time. What does not fit is dropped. */
struct messages {
    int fd;
    const char *error_mark;
    char line[CHILD_MESSAGE_SIZE];
    size_t length;
};

static void end_line(struct messages *messages, struct child_report *report) {
    const bool is_marked =
        messages->error_mark &&
        has_text((struct bytes){(const uint8_t *)messages->line, messages->length},
                 messages->error_mark);
    if (is_marked && !report->has_error_mark) {
        memset(report->message, 0, sizeof report->message);
        report->has_error_mark = true;
    }
    if (is_marked == report->has_error_mark) {
        const size_t length = strlen(report->message);
        memcpy(report->message + length, messages->line,
               min_size(messages->length, sizeof report->message - 1 - length));
    }
    messages->length = 0;
}

/* Returns false at the end. */
static bool take_messages(struct messages *messages, struct child_report *report) {
    char text[4 * KIB];
    ssize_t got;
    for (size_t turn = 0; turn < 16 && (got = read(messages->fd, text, sizeof text)) > 0; turn++) {
        for (const char *at = text; at < text + got; at++) {
            messages->line[messages->length] = *at;
            messages->length += messages->length + 1 < sizeof messages->line;
            if (*at == '\n') {
                end_line(messages, report);
            }
        }
    }
    return got != 0;
}

/* The child is left unreaped, so that its group's number stays its own until that is killed. */
static bool has_exited(pid_t child, struct child_report *report) {
    siginfo_t info = {0};
    waitid(P_PID, (id_t)child, &info, WEXITED | WNOHANG | WNOWAIT);
    report->is_signal = info.si_code != CLD_EXITED;
    report->status = info.si_status;
    return info.si_pid == child;
}

static void watch(pid_t child, struct messages *messages, int listener,
                  struct child_report *report) {
    struct pollfd watched[] = {{listener, 0, 0}, {messages->fd, POLLIN, 0}};
    sigset_t waking;
    sigfillset(&waking);
    sigdelset(&waking, SIGCHLD);
    for (bool has_reported = false; watched[0].revents == 0;) {
        const bool has_ended = !has_reported && has_exited(child, report);
        watched[1].fd = watched[1].fd >= 0 && take_messages(messages, report) ? messages->fd : -1;
        if (has_ended) {
            end_line(messages, report);
        }
        if (has_ended && write(listener, report, sizeof *report) < 0) {
            return;
        }
        has_reported |= has_ended;
        ppoll(watched, 2, NULL, &waking);
    }
}

static _Noreturn void supervise(const struct launch *launch) {
    struct child_report report = {0};
    int messages[2];
    int failure[2];
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = wake}, NULL);
    const pid_t child =
        pipe2(messages, O_CLOEXEC) == 0 && pipe2(failure, O_CLOEXEC) == 0 ? fork() : -1;
    if (child < 0) {
        _exit(STATUS_NOT_STARTED);
    }
    if (child == 0) {
        execute(launch, messages[1], failure[1]);
    }
    close(launch->passed[PASSED_INPUT]);
    close(launch->passed[PASSED_OUTPUT]);
    close(messages[1]);
    close(failure[1]);
    if (read(failure[0], &report.start_error, sizeof report.start_error) <= 0) {
        report.start_error = 0;
    }
    fcntl(messages[0], F_SETFL, O_NONBLOCK);
    watch(child, &(struct messages){.fd = messages[0], .error_mark = launch->program->error_mark},
          launch->passed[PASSED_REPORT], &report);
    kill(-child, SIGKILL);
    kill(child, SIGKILL);
    waitpid(child, NULL, 0);
    _exit(0);
}

/* Returns false at the end, and for anything that launcher.c would not send. */
static bool receive(int socket, struct launch_request *request, int passed[PASSED_COUNT]) {
    union passed_descriptors control = {.room = {0}};
    *request = (struct launch_request){0};
    struct iovec data = {request, sizeof *request - 1};
    struct msghdr message = {.msg_iov = &data,
                             .msg_iovlen = 1,
                             .msg_control = &control,
                             .msg_controllen = sizeof control};
    if (recvmsg(socket, &message, MSG_CMSG_CLOEXEC) <= 0 ||
        control.header.cmsg_type != SCM_RIGHTS ||
        control.header.cmsg_len != CMSG_LEN(PASSED_COUNT * sizeof(int))) {
        return false;
    }
    memcpy(passed, CMSG_DATA(&control.header), PASSED_COUNT * sizeof(int));
    return request->name[0] != '-';
}

/* Signals are blocked, and those for kgrep's group miss this process, since it must live to clean
 * up. Nobody who waits for the end of kgrep's output may be kept waiting by it. */
static void detach(void) {
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_SETMASK, &all, NULL);
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = SIG_IGN}, NULL);
    setpgid(0, 0);
    const int nowhere = open("/dev/null", O_RDWR | O_CLOEXEC);
    for (int fd = STDIN_FILENO; nowhere >= 0 && fd <= STDERR_FILENO; fd++) {
        dup2(nowhere, fd);
    }
}

void serve_launches(int socket, const struct launchable *programs, size_t count) {
    detach();
    struct launch_request request;
    struct launch launch = {.name = request.name};
    while (receive(socket, &request, launch.passed) && request.program < count) {
        launch.program = &programs[request.program];
        if (fork() == 0) {
            close(socket);
            supervise(&launch);
        }
        for (size_t i = 0; i < PASSED_COUNT; i++) {
            close(launch.passed[i]);
        }
    }
    close(socket);
    wait(NULL); /* for all of them, as SIGCHLD is ignored */
    _exit(0);
}

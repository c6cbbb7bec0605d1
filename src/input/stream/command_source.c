#include "input/stream/command_source.h"

#include "base/clock.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <unistd.h>

struct command_source {
    struct source source;
    struct command_run run;
    struct child child;
    bool is_running;
    double waited;
};

/* Returns false once the patience is spent. */
static bool await(struct command_source *command, int fd) {
    for (int ready = 0; command->run.patience > 0 && ready <= 0;) {
        const double left = 1000 * (command->run.patience - command->waited);
        if (left <= 0) {
            fault_raise(&command->source.fault, SEVERITY_ERROR, "%s: stopped after %.0f seconds",
                        command->run.label, command->run.patience);
            return false;
        }
        const double start = clock_seconds();
        ready = poll(&(struct pollfd){fd, POLLIN, 0}, 1, left < INT_MAX ? (int)left + 1 : INT_MAX);
        command->waited += clock_seconds() - start;
    }
    return true;
}

static void fail_to_start(struct command_source *command, int error) {
    const char *advice = error == ENOENT ? command->run.if_missing : NULL;
    fault_raise(&command->source.fault, SEVERITY_ERROR, "cannot run %s: %s%s", command->run.label,
                strerror(error), advice ? advice : "");
}

/* The message becomes one line, which cannot drive a terminal. */
static void judge(struct command_source *command, struct child_report report) {
    const struct command_run *run = &command->run;
    for (char *at = report.message; *at; at++) {
        if ((uint8_t)*at < ' ' || *at == 0x7f) {
            *at = ' ';
        }
    }
    const struct bytes message = trimmed(bytes_of(report.message));
    if (report.start_error) {
        fail_to_start(command, report.start_error);
    } else if (report.status != 0) {
        fault_raise(&command->source.fault, SEVERITY_ERROR, "%s %s %d%s%.*s", run->label,
                    report.is_signal ? "was ended by signal" : "failed with status", report.status,
                    message.length > 0 ? ": " : "", (int)message.length,
                    (const char *)message.data);
    } else if (report.has_error_mark) {
        fault_raise(&command->source.fault, SEVERITY_ERROR, "%s: %.*s", run->label,
                    (int)message.length, (const char *)message.data);
    }
}

static size_t fill(struct source *source, uint8_t *into, size_t capacity) {
    struct command_source *command = (struct command_source *)source;
    ssize_t got = -1;
    while (await(command, command->child.output) &&
           (got = read(command->child.output, into, capacity)) < 0 && errno == EINTR) {
    }
    if (got <= 0 && !source->fault.raised && await(command, command->child.report)) {
        judge(command, child_wait(&command->child));
    }
    return got > 0 ? (size_t)got : 0;
}

static void release(struct source *source) {
    const struct command_source *command = (struct command_source *)source;
    if (command->is_running) {
        child_close(&command->child);
    }
}

struct source *command_source_open(const struct command_run *run) {
    static const struct source_kind kind = {.fill = fill, .release = release};
    struct command_source *command = source_new(sizeof *command, &kind);
    command->run = *run;
    command->is_running =
        launcher_run(run->launcher, run->program, run->name, run->input, &command->child);
    if (!command->is_running) {
        fail_to_start(command, errno);
    }
    return &command->source;
}

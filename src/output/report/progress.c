/* Threads: there is one display, as there is one standard error. The ticker thread reads the atomic
 * count of bytes and prints; `lock` guards `stopping`, and the other fields never change. */
#include "output/report/progress.h"

#include "base/alloc.h"
#include "base/clock.h"
#include "base/diag.h"
#include "base/status_line.h"
#include "base/thread.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { TERMINAL_TICK_MS = 250, LOG_TICK_MS = 2000, UNASKED_DELAY_MS = 2000 };

static struct {
    const atomic_uint_least64_t *bytes_read;
    uint64_t total;
    double start;
    bool terminal;
    bool asked;
    bool ticking;
    pthread_t ticker;
    pthread_mutex_t lock;
    pthread_cond_t wake;
    bool stopping;
} progress = {.lock = PTHREAD_MUTEX_INITIALIZER};

void append_size(struct buffer *out, double bytes) {
    static const char *const units[] = {"B", "KiB", "MiB", "GiB", "TiB"};
    size_t unit = 0;
    while (bytes >= 1024 && unit + 1 < COUNT_OF(units)) {
        bytes /= 1024;
        unit++;
    }
    buffer_printf(out, "%.*f %s", unit > 0, bytes, units[unit]);
}

static void append_duration(struct buffer *out, double duration) {
    const uint64_t seconds = duration < UINT32_MAX ? (uint64_t)(duration + 0.5) : UINT32_MAX;
    if (seconds >= 3600) {
        buffer_printf(out, "%" PRIu64 ":%02" PRIu64, seconds / 3600, seconds / 60 % 60);
    } else {
        buffer_printf(out, "%" PRIu64, seconds / 60);
    }
    buffer_printf(out, ":%02" PRIu64, seconds % 60);
}

void progress_describe(struct buffer *out, uint64_t done, uint64_t total, double seconds) {
    const bool bounded = total > 0 && done <= total; /* files may grow past their total */
    const double rate = seconds > 0 ? (double)done / seconds : 0;
    append_size(out, (double)done);
    if (bounded) {
        buffer_append_text(out, " of ");
        append_size(out, (double)total);
        buffer_printf(out, " (%d%%)", (int)(100 * (double)done / (double)total));
    }
    buffer_append_text(out, ", ");
    append_size(out, rate);
    buffer_append_text(out, "/s, ");
    if (bounded && rate > 0) {
        append_duration(out, (double)(total - done) / rate);
        buffer_append_text(out, " left");
    } else {
        append_duration(out, seconds);
        buffer_append_text(out, " elapsed");
    }
}

static void show(bool last) {
    struct buffer line = {0};
    progress_describe(&line, *progress.bytes_read, progress.total,
                      clock_seconds() - progress.start);
    if (progress.terminal && !last) {
        status_line_draw(buffer_text(&line));
    } else if (progress.terminal) {
        status_line_suspend();
        fprintf(stderr, "%s\n", buffer_text(&line));
        status_line_resume();
    } else {
        diag("%s", buffer_text(&line));
    }
    buffer_free(&line);
}

static struct timespec milliseconds_from_now(long milliseconds) {
    struct timespec when;
    clock_gettime(CLOCK_MONOTONIC, &when);
    milliseconds += when.tv_nsec / 1000000;
    when.tv_sec += milliseconds / 1000;
    when.tv_nsec = milliseconds % 1000 * 1000000;
    return when;
}

static bool is_foreground(void) {
    return tcgetpgrp(STDERR_FILENO) == getpgrp();
}

bool progress_is_welcome(bool reads_standard_input) {
    const char *terminal = getenv("TERM");
    struct stat output;
    struct stat error;
    if (!hints_are_shown() || (terminal && strcmp(terminal, "dumb") == 0) ||
        (reads_standard_input && isatty(STDIN_FILENO)) || fstat(STDOUT_FILENO, &output) != 0 ||
        fstat(STDERR_FILENO, &error) != 0) {
        return false;
    }
    return S_ISREG(output.st_mode) || (S_ISCHR(output.st_mode) && output.st_rdev == error.st_rdev);
}

static void *tick(void *argument) {
    (void)argument;
    pthread_mutex_lock(&progress.lock);
    const long period = progress.terminal ? TERMINAL_TICK_MS : LOG_TICK_MS;
    struct timespec next = milliseconds_from_now(progress.asked ? period : UNASKED_DELAY_MS);
    while (!progress.stopping) {
        if (pthread_cond_timedwait(&progress.wake, &progress.lock, &next) != 0) {
            if (progress.asked || is_foreground()) {
                show(false);
            }
            next = milliseconds_from_now(period);
        }
    }
    pthread_mutex_unlock(&progress.lock);
    return NULL;
}

void progress_start(const atomic_uint_least64_t *bytes_read, uint64_t total, bool asked) {
    progress.asked = asked;
    progress.bytes_read = bytes_read;
    progress.total = total;
    progress.start = clock_seconds();
    progress.terminal = isatty(STDERR_FILENO);

    pthread_condattr_t monotonic;
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    pthread_cond_init(&progress.wake, &monotonic);
    pthread_condattr_destroy(&monotonic);
    progress.ticking = thread_start(&progress.ticker, tick, NULL);
}

void progress_stop(void) {
    if (!progress.bytes_read) {
        return;
    }
    if (progress.ticking) {
        pthread_mutex_lock(&progress.lock);
        progress.stopping = true;
        pthread_cond_signal(&progress.wake);
        pthread_mutex_unlock(&progress.lock);
        pthread_join(progress.ticker, NULL);
    }
    if (progress.asked) {
        show(true);
    } else {
        status_line_suspend();
        status_line_resume();
    }
}

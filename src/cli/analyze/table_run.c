/* A worker thread fills the cells, while the calling thread waits for it or for SIGINT. The worker
 * owns the cells from `finished` on, and never touches the earlier ones again. `lock` guards
 * `finished` and the progress line. After SIGINT the caller keeps the lock, which stops the worker
 * at the end of its cell. */
#include "cli/analyze/table_run.h"

#include "base/clock.h"
#include "base/diag.h"
#include "base/thread.h"
#include "output/analysis/page.h"

#include <assert.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* A table with more patterns than this redraws its progress at intervals. A smaller one does so for
 * every cell, so that a slow cell is never shown under another's name. */
enum { FEW_PATTERNS = 64 };
static const double PROGRESS_INTERVAL = 0.1;

#define ERASE_LINE "\r\033[K"

struct filling {
    const struct speed_table *table;
    cell_filler *fill;
    const void *context;
    bool on_terminal;
    double start;
    double next_progress;
    pthread_mutex_t lock;
    size_t finished; /* cells, row by row */
};

/* Posted when the worker ends, and by the signal handler. */
static sem_t wake;

static size_t cell_count(const struct speed_table *table) {
    return table->pattern_count * table->algorithm_count;
}

/* Supposes that the cells to come take as long as those before, on average. */
static void append_time_left(struct buffer *line, const struct filling *filling, double now) {
    const double left = (now - filling->start) / (double)filling->finished *
                        (double)(cell_count(filling->table) - filling->finished);
    if (left < 100) {
        buffer_printf(line, ", about %.0f s left", left + 0.5);
    } else {
        buffer_printf(line, ", about %.0f min left", left / 60);
    }
}

static void show_progress(struct filling *filling, size_t row, size_t column) {
    const double now = clock_seconds();
    if (now < filling->next_progress) {
        return;
    }
    const struct speed_table *table = filling->table;
    filling->next_progress = table->pattern_count > FEW_PATTERNS ? now + PROGRESS_INTERVAL : 0;
    struct buffer line = {0};
    buffer_printf(&line, "pattern %zu of %zu: %s", row + 1, table->pattern_count,
                  table->algorithms[column].name);
    if (filling->finished > 0) {
        append_time_left(&line, filling, now);
    }
    fprintf(stderr, ERASE_LINE "%.*s", (int)min_size(line.length, page_width(STDERR_FILENO) - 1),
            buffer_text(&line));
    buffer_free(&line);
}

static void *fill_cells(void *argument) {
    struct filling *filling = argument;
    pthread_mutex_lock(&filling->lock);
    for (; filling->finished < cell_count(filling->table); filling->finished++) {
        const size_t row = filling->finished / filling->table->algorithm_count;
        const size_t column = filling->finished % filling->table->algorithm_count;
        if (filling->on_terminal) {
            show_progress(filling, row, column);
        }
        pthread_mutex_unlock(&filling->lock);
        filling->fill(filling->context, row, column);
        pthread_mutex_lock(&filling->lock);
    }
    pthread_mutex_unlock(&filling->lock);
    sem_post(&wake);
    return NULL;
}

static void on_interrupt(int signal_number) {
    (void)signal_number;
    sem_post(&wake);
}

/* Unless the worker finished, this returns with the lock held and SIGINT still caught. */
static void wait_for(struct filling *filling, pthread_t worker) {
    struct sigaction previous;
    sigaction(SIGINT, NULL, &previous);
    if (previous.sa_handler != SIG_IGN) {
        sigaction(SIGINT, &(struct sigaction){.sa_handler = on_interrupt, .sa_flags = SA_RESTART},
                  NULL);
    }
    while (sem_wait(&wake) != 0) {
    }
    pthread_mutex_lock(&filling->lock);
    if (filling->finished == cell_count(filling->table)) {
        pthread_mutex_unlock(&filling->lock);
        pthread_join(worker, NULL);
        sigaction(SIGINT, &previous, NULL);
    }
}

size_t table_run(const struct speed_table *table, cell_filler *fill, const void *context) {
    /* Static, because the worker may outlive this call. */
    static struct filling filling = {.lock = PTHREAD_MUTEX_INITIALIZER};
    assert(!filling.table);
    filling.table = table;
    filling.fill = fill;
    filling.context = context;
    filling.on_terminal = isatty(STDERR_FILENO);
    filling.start = clock_seconds();
    sem_init(&wake, 0, 0);
    pthread_t worker;
    if (thread_start(&worker, fill_cells, &filling)) {
        wait_for(&filling, worker);
    } else {
        fill_cells(&filling);
    }
    if (filling.on_terminal) {
        fputs(ERASE_LINE, stderr);
    }
    return filling.finished / table->algorithm_count;
}

void end_interrupted(void) {
    signal(SIGINT, SIG_DFL);
    raise(SIGINT);
    _Exit(STATUS_TROUBLE);
}

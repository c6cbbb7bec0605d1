/* Threads: the thread whose file has the turn owns the descriptors and the fields marked so, and
 * needs no lock for them. `lock` guards the parked files, which are those that closed before their
 * turn, and every change of `turn`. Between calls, each parked file comes after the turn and fewer
 * than PARKING_PLACES after it, and parked_bytes is the memory that they hold. */
#include "search/schedule/ordered_output.h"

#include "base/alloc.h"
#include "base/clock.h"
#include "base/descriptors.h"
#include "base/diag.h"
#include "base/pipe.h"
#include "base/status_line.h"

#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <unistd.h>

#define MOST_PARKED (4 * MIB)
enum { PARKING_PLACES = 4096 };

/* Seconds that output may wait for more to share its system call. */
#define LONGEST_WAIT 0.1

enum place { PLACE_FREE, PLACE_NO_OUTPUT, PLACE_OUTPUT };

struct ordered_output {
    struct output_options options;
    atomic_bool had_error;

    /* Only for the thread whose turn it is. */
    struct buffer unwritten;
    double waiting_since; /* 0 if no output has been seen waiting since the last write */
    bool had_group;
    bool widened;

    pthread_mutex_t lock;
    atomic_uint_least64_t turn;
    size_t parked_bytes;
    pthread_cond_t turned;
    uint8_t
        places[PARKING_PLACES]; /* of enum place; most files have no output, and use only this */
    struct pending_output parked[PARKING_PLACES];
};

struct ordered_output *ordered_output_new(struct output_options options) {
    struct ordered_output *shared = xcalloc(1, sizeof *shared);
    shared->options = options;
    pthread_mutex_init(&shared->lock, NULL);
    pthread_cond_init(&shared->turned, NULL);
    return shared;
}

static void write_fully(struct ordered_output *shared, struct bytes text) {
    if (text.length == 0) {
        return;
    }
    pipe_widen_if_busy(STDOUT_FILENO, text.length, &shared->widened);
    if (shared->options.terminal) {
        status_line_suspend();
    }
    if (!write_all(STDOUT_FILENO, text)) {
        if (errno != EPIPE) {
            diag("write error: %s", strerror(errno));
        }
        _exit(STATUS_TROUBLE); /* other threads are still at work */
    }
    if (shared->options.terminal) {
        status_line_resume();
    }
    shared->waiting_since = 0;
}

static void write_unwritten(struct ordered_output *shared) {
    write_fully(shared, buffer_bytes(&shared->unwritten));
    shared->unwritten.length = 0;
}

bool ordered_output_finish(struct ordered_output *output, struct bytes summary) {
    assert(output->parked_bytes == 0);
    buffer_append(&output->unwritten, summary);
    write_unwritten(output);
    const bool had_error = output->had_error;
    buffer_free(&output->unwritten);
    pthread_mutex_destroy(&output->lock);
    pthread_cond_destroy(&output->turned);
    free(output);
    return had_error;
}

static bool is_empty(const struct pending_output *pending) {
    return pending->text.length == 0 && !pending->has_group;
}

/* Small outputs are gathered into one write; a large one is not copied. */
static void pass_on(struct ordered_output *shared, struct pending_output *pending) {
    if (is_empty(pending)) {
        return;
    }
    if (shared->had_group) {
        buffer_append(&shared->unwritten, pending->separator);
    }
    shared->had_group |= pending->has_group;
    const bool direct = shared->options.watched || pending->text.length >= OUTPUT_BATCH;
    if (direct || shared->unwritten.length >= OUTPUT_BATCH) {
        write_unwritten(shared);
    }
    if (direct) {
        write_fully(shared, buffer_bytes(&pending->text));
    } else {
        buffer_append(&shared->unwritten, buffer_bytes(&pending->text));
    }
    pending->text.length = pending->separator.length = 0;
}

static bool has_turn(const struct file_output *output) {
    return atomic_load(&output->shared->turn) == output->turn;
}

static void await_turn(const struct file_output *output) {
    if (has_turn(output)) {
        return;
    }
    struct ordered_output *shared = output->shared;
    pthread_mutex_lock(&shared->lock);
    while (!has_turn(output)) {
        pthread_cond_wait(&shared->turned, &shared->lock);
    }
    pthread_mutex_unlock(&shared->lock);
}

bool file_output_has_turn(const struct file_output *output, bool waits) {
    if (waits) {
        await_turn(output);
    }
    return has_turn(output);
}

void file_output_open(struct file_output *output, struct ordered_output *shared, uint64_t turn) {
    assert(output->pending.text.length == 0 && turn >= atomic_load(&shared->turn));
    *output = (struct file_output){shared, turn, {.text = output->pending.text}, false, false};
}

void file_output_free(struct file_output *output) {
    buffer_free(&output->pending.text);
}

void file_output_drain(struct file_output *output) {
    if (output->pending.text.length >= OUTPUT_MOST_HELD) {
        await_turn(output);
    }
    if (has_turn(output)) {
        pass_on(output->shared, &output->pending);
    }
}

void file_output_flush(struct file_output *output) {
    await_turn(output);
    pass_on(output->shared, &output->pending);
    write_unwritten(output->shared);
}

bool file_output_claim(struct file_output *output, atomic_bool *flag) {
    if (!*flag) {
        return false;
    }
    file_output_flush(output);
    return atomic_exchange(flag, false);
}

static bool has_waited(struct ordered_output *shared) {
    const double now = clock_seconds();
    if (shared->waiting_since == 0) {
        shared->waiting_since = now;
    }
    return now - shared->waiting_since >= LONGEST_WAIT;
}

void file_output_show(struct file_output *output, bool at_once) {
    struct ordered_output *shared = output->shared;
    if (has_turn(output) && output->pending.text.length + shared->unwritten.length > 0 &&
        (at_once || shared->options.watched || has_waited(shared))) {
        file_output_flush(output);
    }
}

void file_output_write_through(struct file_output *output, struct bytes text) {
    file_output_flush(output);
    write_fully(output->shared, text);
}

void file_output_start_group(struct file_output *output, struct bytes separator) {
    struct pending_output *pending = &output->pending;
    if (pending->has_group) {
        buffer_append(&pending->text, separator);
    } else {
        pending->separator = separator;
        pending->has_group = true;
    }
}

void file_output_report(struct file_output *output, enum message_kind kind, const char *name,
                        const char *cause, ...) {
    output->had_message = true;
    if (kind == MESSAGE_ERROR || kind == MESSAGE_FAILURE) {
        output->shared->had_error = true;
        output->had_error = true;
    }
    if (output->shared->options.no_messages && (kind == MESSAGE_WARNING || kind == MESSAGE_ERROR)) {
        return;
    }
    file_output_flush(output);
    va_list arguments;
    va_start(arguments, cause);
    diag_about(name, cause, arguments);
    va_end(arguments);
}

/* With the lock held: leaves the file's output for whoever reaches its turn, if there is room. */
static bool park(struct file_output *output) {
    struct ordered_output *shared = output->shared;
    struct pending_output *pending = &output->pending;
    const size_t place = output->turn % PARKING_PLACES;
    if (output->turn - atomic_load(&shared->turn) >= PARKING_PLACES) {
        return false;
    }
    assert(shared->places[place] == PLACE_FREE);
    if (is_empty(pending)) {
        shared->places[place] = PLACE_NO_OUTPUT;
        return true;
    }
    if (shared->parked_bytes + pending->text.capacity > MOST_PARKED) {
        return false;
    }
    shared->places[place] = PLACE_OUTPUT;
    shared->parked[place] = *pending;
    shared->parked_bytes += pending->text.capacity;
    pending->text = (struct buffer){0};
    return true;
}

/* With the lock held: passes the turn on, writing the output of the parked files on its way. */
static void pass_turn(struct ordered_output *shared) {
    for (;;) {
        const size_t place = (atomic_fetch_add(&shared->turn, 1) + 1) % PARKING_PLACES;
        const enum place found = shared->places[place];
        if (found == PLACE_FREE) {
            break;
        }
        shared->places[place] = PLACE_FREE;
        if (found == PLACE_OUTPUT) {
            struct pending_output pending = shared->parked[place];
            shared->parked_bytes -= pending.text.capacity;
            pthread_mutex_unlock(&shared->lock);
            pass_on(shared, &pending);
            buffer_free(&pending.text);
            pthread_mutex_lock(&shared->lock);
        }
    }
    pthread_cond_broadcast(&shared->turned);
}

void file_output_close(struct file_output *output) {
    struct ordered_output *shared = output->shared;
    if (!has_turn(output)) {
        bool parked = false;
        pthread_mutex_lock(&shared->lock);
        while (!has_turn(output) && !(parked = park(output))) {
            pthread_cond_wait(&shared->turned, &shared->lock);
        }
        pthread_mutex_unlock(&shared->lock);
        if (parked) {
            return;
        }
    }
    file_output_show(output, false);
    pass_on(shared, &output->pending);
    pthread_mutex_lock(&shared->lock);
    pass_turn(shared);
    pthread_mutex_unlock(&shared->lock);
}

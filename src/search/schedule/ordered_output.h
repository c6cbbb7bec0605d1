/* Standard output and messages in the order of the files, whichever thread finishes first. Files
 * are numbered from 0, and each writes through a file_output that waits for its turn. Until then it
 * buffers, up to a bound, and then blocks. A failed write ends the program. */
#pragma once

#include "base/bytes.h"

#include <stdatomic.h>

struct output_options {
    bool watched;     /* someone is waiting for each line, so none is held back for batching */
    bool terminal;    /* standard output is one */
    bool no_messages; /* -s: leave out warnings, and errors about files */
};

struct ordered_output;

struct ordered_output *ordered_output_new(struct output_options options);

/* Writes what is left, then the summary, and frees the output. Every file_output must be closed.
 * Returns whether any error was reported. */
bool ordered_output_finish(struct ordered_output *output, struct bytes summary);

/* What a file has produced and not yet passed on. */
struct pending_output {
    struct buffer text;
    struct bytes separator; /* goes first, if any earlier file had a group */
    bool has_group;
};

/* One thread at a time may use this. Append to pending.text, then call file_output_commit. */
struct file_output {
    struct ordered_output *shared;
    uint64_t turn;
    struct pending_output pending;
    bool had_error;   /* in this file */
    bool had_message; /* of any kind, even if silenced */
};

/* Reuses the memory of one that is closed or all zeros. Every turn must be opened once. */
void file_output_open(struct file_output *output, struct ordered_output *shared, uint64_t turn);
void file_output_close(struct file_output *output);
void file_output_free(struct file_output *output);

/* Any thread may ask this of an open one. If `waits`, it waits until the answer is yes. */
bool file_output_has_turn(const struct file_output *output, bool waits);

/* Bytes that are worth a system call, and that a file may hold before its turn. */
#define OUTPUT_BATCH (64 * KIB)
#define OUTPUT_MOST_HELD MIB

/* The slow parts of the next two functions. */
void file_output_drain(struct file_output *output);
void file_output_write_through(struct file_output *output, struct bytes text);

/* Passes the pending text on once there is enough of it. */
static inline void file_output_commit(struct file_output *output) {
    if (output->pending.text.length >= OUTPUT_BATCH) {
        file_output_drain(output);
    }
}

/* Appends text of any size without holding a second copy of a large one. */
static inline void file_output_write(struct file_output *output, struct bytes text) {
    if (text.length < OUTPUT_MOST_HELD) {
        buffer_append(&output->pending.text, text);
    } else {
        file_output_write_through(output, text);
    }
}

/* Starts a group of lines. The separator, which must outlive the whole output, is written only if
 * there was a group before, in this file or another. */
void file_output_start_group(struct file_output *output, struct bytes separator);

/* Call this now and then. If it is this file's turn, writes everything so far when that is wanted
 * at once, or someone is watching, or some of it has been waiting for a tenth of a second. */
void file_output_show(struct file_output *output, bool at_once);

/* Waits for this file's turn and writes everything so far. Until the file is closed, its thread is
 * the only one that writes, so it may also use standard error. */
void file_output_flush(struct file_output *output);

/* For advice that is given once in a run. Clears the flag, and returns whether it was set. It first
 * waits for the file's turn, so that the same file gets the advice whatever -j is. */
bool file_output_claim(struct file_output *output, atomic_bool *flag);

enum message_kind {
    MESSAGE_NOTE,
    MESSAGE_WARNING, /* silenced by no_messages */
    MESSAGE_ERROR,   /* likewise, and makes the exit status 2 */
    MESSAGE_FAILURE, /* never silenced, and makes it 2 */
};

/* Prints "name: cause" on standard error, in its place among the results. */
__attribute__((format(printf, 4, 5))) void file_output_report(struct file_output *output,
                                                              enum message_kind kind,
                                                              const char *name, const char *cause,
                                                              ...);

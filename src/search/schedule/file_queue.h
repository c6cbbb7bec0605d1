/* Hands the walk's entries to threads, in order and numbered. One thread at a time walks a little
 * ahead, so that the others need not wait while it reads a directory. */
#pragma once

#include "search/schedule/ordered_output.h"
#include "walk/walk.h"

struct file_queue;

/* The options and the pool must outlive the queue. */
struct file_queue *file_queue_new(const struct walk_options *options, struct thread_pool *pool);
void file_queue_free(struct file_queue *queue);

/* Has the disk asked for the files in the queue, while the process is reading from a disk and
 * *wanted is set. Otherwise each thread would wait for one read at a time. */
void file_queue_read_ahead(struct file_queue *queue, const atomic_bool *wanted);

/* Takes the next entry in exchange for a used one, and then returns JOB_DONE. */
enum job_result file_queue_next(struct file_queue *queue, struct walk_entry *entry, uint64_t *turn);

/* Whether there may be entries after those taken. */
bool file_queue_has_more(const struct file_queue *queue);

/* Reports what an entry has to say in place of a file, and returns whether it had anything. */
bool report_walk_problem(struct file_output *output, struct walk_entry *entry);

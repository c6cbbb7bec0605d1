/* The directories that a walk has found and not yet entered, in the order in which it will. Helpers
 * from the pool read the first few, so that listing a tree uses several cores while the order stays
 * that of one. */
#pragma once

#include "walk/directory.h"

struct directory_queue;

/* The options and the pool must outlive it. One thread at a time may call these functions. */
struct directory_queue *directory_queue_new(const struct walk_options *options,
                                            struct thread_pool *pool);

/* Returns once the directory has been read. It must be an operand, with every directory before it
 * entered, or else the next in the walk's order. */
void directory_queue_enter(struct directory_queue *queue, struct directory *directory);

/* Every directory must have been entered. */
void directory_queue_free(struct directory_queue *queue);

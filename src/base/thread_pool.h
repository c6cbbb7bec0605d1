/* All the working threads of a search, so that -j bounds the process. Each does one job after
 * another (a job is a file), and between jobs helps with any task that another thread has shared:
 * the blocks of a text, decoding ahead, listing directories. Threads start only when there is work.
 * No task may count on getting help. */
#pragma once

#include <stdbool.h>

struct thread_pool;

enum job_result {
    JOB_DONE,
    JOB_NOT_READY, /* ask again after thread_pool_wake */
    JOB_NONE_LEFT,
};

struct pool_callbacks {
    void *(*start_thread)(void *context); /* returns the thread's own state */
    enum job_result (*do_job)(void *state);
    void (*end_thread)(void *state);
    void *context;
    bool jobs_in_parallel; /* otherwise only the thread that runs the pool does jobs */
};

/* Work that other threads may join. Set the first two members and zero the rest. */
struct shared_task {
    /* Does some of it, and returns whether more may be left to start. */
    bool (*help)(struct shared_task *task, void *state);
    bool is_brief; /* `help` needs no state, and waits for no pipe and no other file */

    /* The pool's own. */
    struct shared_task *next;
    bool is_listed;
    unsigned offers;
    unsigned helpers;
};

/* At most `size` threads, the caller's included. Without callbacks there are only tasks. */
struct thread_pool *thread_pool_new(unsigned size, const struct pool_callbacks *callbacks);

/* NULL is a pool of one. */
unsigned thread_pool_size(const struct thread_pool *pool);

/* Works until every job is done. */
void thread_pool_run(struct thread_pool *pool);

/* Waits for the threads to end. Every task must be withdrawn. */
void thread_pool_free(struct thread_pool *pool);

/* Starts one more thread for jobs, if the size allows. */
void thread_pool_grow(struct thread_pool *pool);

/* Tells the threads that a job may be ready. */
void thread_pool_wake(struct thread_pool *pool);

/* Asks for up to this many helpers, until one finds nothing left. It may be asked again. */
void thread_pool_share(struct thread_pool *pool, struct shared_task *task, unsigned wanted);

/* Waits until the helpers have left. Nothing may share the task meanwhile. */
void thread_pool_withdraw(struct thread_pool *pool, struct shared_task *task);

/* For a thread that would otherwise wait in the middle of its work: helps once with a brief task,
 * and returns whether there was one. */
bool thread_pool_help_briefly(struct thread_pool *pool);
